import { defineProtocol } from '@motebed/mote';
import { Flooder } from './flooder.js';
import { OVERHEAD_BYTES } from './messages.js';
import { FLOODING_PARAMS } from './params.js';

export const flooding = defineProtocol({
  name: 'flooding',
  summary: 'Every node broadcasts every packet once, after a jitter',
  params: FLOODING_PARAMS,
  directions: ['upward', 'downward', 'peer'],
  maxSinks: Infinity,
  maxPayloadBytes: ({ framePayloadBytes }) => framePayloadBytes - OVERHEAD_BYTES,
  create: (context, params) => new Flooder(context, params),
});
