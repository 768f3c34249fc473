/** "A Two-Tier Data Dissemination Model for Large-scale Wireless Sensor Networks". */
import { defineProtocol } from '@motebed/mote';
import { REPORT_OVERHEAD_BYTES, TRAIL_ENTRY_BYTES } from './messages.js';
import { TTDD_PARAMS } from './params.js';
import { Sensor } from './sensor.js';
import { Sink } from './sink.js';

export const ttdd = defineProtocol({
  name: 'ttdd',
  summary: 'A grid for each source, with query and trajectory forwarding to moving sinks',
  params: TTDD_PARAMS,
  directions: ['upward', 'downward'],
  maxSinks: Infinity,
  needsGps: true,
  maxPayloadBytes: ({ framePayloadBytes }, _, { legHops }) =>
    framePayloadBytes - REPORT_OVERHEAD_BYTES - legHops * TRAIL_ENTRY_BYTES,
  create: (context, params) =>
    context.role === 'sink' ? new Sink(context, params) : new Sensor(context, params),
});
