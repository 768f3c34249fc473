import type { Random } from '@motebed/mote';
import type { RrdParams } from './params.js';

/** Equation 3, with the rank counted in hops. The jitter is ours: without it neighbours stay in step. */
export function rippleIntervalUs(hops: number, params: RrdParams, random: Random): number {
  const { baseIntervalUs, timeUnitUs, jitter } = params;
  return (baseIntervalUs + hops * timeUnitUs) * random.between(1 - jitter, 1 + jitter);
}
