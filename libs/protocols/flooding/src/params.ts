import type { ParamSpecs, ParamsOf } from '@motebed/mote';

export const FLOODING_PARAMS = {
  jitter: {
    kind: 'duration',
    default: '50ms',
    about: 'The longest wait before a packet is passed on',
  },
  hopLimit: { kind: 'integer', default: 32, min: 1, max: 255, about: 'The most hops of a packet' },
  memory: {
    kind: 'duration',
    default: '30s',
    min: '1s',
    about: 'For at least this long a node knows a packet again',
  },
} as const satisfies ParamSpecs;

export type FloodingParams = ParamsOf<typeof FLOODING_PARAMS>;
