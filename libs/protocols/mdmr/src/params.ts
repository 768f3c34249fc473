import type { ParamSpecs, ParamsOf } from '@motebed/mote';
import { REPORT_PARAMS } from '@motebed/routing-parts';

export const MDMR_PARAMS = {
  dodagLifetime: {
    kind: 'duration',
    default: '30s',
    min: '1s',
    about: 'A DODAG expires this long after a node joins it',
  },
  disInterval: {
    kind: 'duration',
    default: '1s',
    min: '10ms',
    about: 'Between the DISs of a node that gets no answer',
  },
  holdoff: {
    kind: 'duration',
    default: '500ms',
    about: 'For this long one DIS, or one new DODAG, serves all who ask',
  },
  siblingHops: {
    kind: 'integer',
    default: 2,
    min: 0,
    max: 255,
    about: 'The most hops in a row between siblings',
  },
  jitter: {
    kind: 'duration',
    default: '20ms',
    about: 'The longest wait before a DIS or DIO is passed on',
  },
  ...REPORT_PARAMS,
} as const satisfies ParamSpecs;

export type MdmrParams = ParamsOf<typeof MDMR_PARAMS>;
