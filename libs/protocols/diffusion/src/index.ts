/** "Directed Diffusion: A Scalable and Robust Communication Paradigm for Sensor Networks". */
import { defineProtocol } from '@motebed/mote';
import { EVENT_OVERHEAD_BYTES } from './messages.js';
import { DIFFUSION_PARAMS } from './params.js';
import { Sensor } from './sensor.js';
import { Sink } from './sink.js';

export const diffusion = defineProtocol({
  name: 'diffusion',
  summary: 'Directed Diffusion: interests, gradients, exploratory data and reinforcement',
  params: DIFFUSION_PARAMS,
  directions: ['upward', 'downward'],
  maxSinks: Infinity,
  maxPayloadBytes: ({ framePayloadBytes }) => framePayloadBytes - EVENT_OVERHEAD_BYTES,
  refuse: (_, { interestDurationUs, interestIntervalUs }) =>
    interestDurationUs > interestIntervalUs
      ? undefined
      : 'interestDuration must be longer than interestInterval, or gradients lapse between interests',
  create: (context, params) =>
    context.role === 'sink' ? new Sink(context, params) : new Sensor(context, params),
});
