import type { ParamSpecs, ParamsOf } from '@motebed/mote';
import { REPORT_PARAMS } from '@motebed/routing-parts';

export const DIFFUSION_PARAMS = {
  interestInterval: {
    kind: 'duration',
    default: '5s',
    min: '100ms',
    about: "Between a sink's interests",
  },
  interestDuration: {
    kind: 'duration',
    default: '15s',
    min: '100ms',
    about: 'How long the gradients of an interest last',
  },
  aggregation: {
    kind: 'number',
    default: 0.8,
    min: 0,
    max: 0.9,
    about:
      'For this share of interestInterval, an interest that a node passed on stands for those of other sinks',
  },
  exploratoryInterval: {
    kind: 'duration',
    default: '10s',
    about: "Between a source's exploratory events",
  },
  reinforcementDuration: {
    kind: 'duration',
    default: '25s',
    min: '100ms',
    about: 'How long a gradient stays reinforced',
  },
  repairHops: {
    kind: 'integer',
    default: 3,
    min: 0,
    max: 255,
    about: 'How far a relay explores when its path breaks; 0 for not at all',
  },
  jitter: {
    kind: 'duration',
    default: '20ms',
    about: 'The longest wait before a broadcast is passed on',
  },
  ...REPORT_PARAMS,
} as const satisfies ParamSpecs;

export type DiffusionParams = ParamsOf<typeof DIFFUSION_PARAMS>;
