/** RFC 3561, "Ad hoc On-Demand Distance Vector (AODV) Routing". */
import { defineProtocol } from '@motebed/mote';
import { DATA_OVERHEAD_BYTES } from './messages.js';
import { AODV_PARAMS, settingsOf } from './params.js';
import { Router } from './router.js';

export const aodv = defineProtocol({
  name: 'aodv',
  summary: 'Routes found on demand by an expanding ring search (RFC 3561)',
  params: AODV_PARAMS,
  directions: ['upward', 'downward', 'peer'],
  maxPayloadBytes: ({ framePayloadBytes }) => framePayloadBytes - DATA_OVERHEAD_BYTES,
  create: (context, params) => new Router(context, settingsOf(params)),
});
