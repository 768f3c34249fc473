import type { RplParams } from '../params.js';
import type { Candidate, StandardObjective } from './objective.js';

function rankVia({ advert }: Candidate, { stepOfRank }: RplParams): number {
  return advert.rank + stepOfRank * advert.dodag.configuration.minHopRankIncrease;
}

/** Objective Function Zero (RFC 6552), with a rank factor of 1 and no stretch. */
export const of0: StandardObjective = { code: 0, cost: rankVia, rankVia, hysteresis: () => 0 };
