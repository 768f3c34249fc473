import type { ParamSpecs, ParamsOf } from '@motebed/mote';
import { RRD_PLUS_PARAMS } from '@motebed/rrd-plus';

export const ADUP_PARAMS = {
  ...RRD_PLUS_PARAMS,
  maxRank: {
    kind: 'integer',
    default: 32,
    min: 1,
    max: 254,
    about: 'The ceiling of the rank, in hops',
  },
  hopLimit: {
    kind: 'integer',
    default: 32,
    min: 1,
    max: 255,
    about: 'The most hops of an upward packet',
  },
  reorderWindow: {
    kind: 'duration',
    default: '5s',
    about: "For this long, a packet with an older id does not change the sink's table",
  },
} as const satisfies ParamSpecs;

export type AdupParams = ParamsOf<typeof ADUP_PARAMS>;
