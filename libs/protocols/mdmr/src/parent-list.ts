/** The parents and siblings of a node in one DODAG: sections III-A and III-B. */
import type { Table } from '@motebed/mote';
import { compareRanks, ENERGY_UNIT, type Rank } from './rank.js';

export interface Candidate extends Rank {
  readonly id: number;
  readonly lqi: number;
}

export class ParentList {
  private candidates: Candidate[] = [];

  /** `rank` is the node's own. It only ever improves, so that no descendant becomes a parent. */
  constructor(public rank: Rank) {}

  add(candidate: Candidate): void {
    if (candidate.hops > this.rank.hops) return;
    this.remove(candidate.id);
    this.candidates.push(candidate);
  }

  remove(id: number): void {
    const index = this.candidates.findIndex((candidate) => candidate.id === id);
    if (index >= 0) this.candidates.splice(index, 1);
  }

  /** The lowest rank, and then the highest LQI. A sibling comes only after every parent. */
  best(): Candidate | undefined {
    let best: Candidate | undefined;
    for (const candidate of this.candidates) {
      if (!best || (compareRanks(candidate, best) || best.lqi - candidate.lqi) < 0)
        best = candidate;
    }
    return best && best.hops <= this.rank.hops ? best : undefined;
  }

  isSibling({ hops }: Candidate): boolean {
    return hops === this.rank.hops;
  }

  inspect(dodag: number): Table {
    return {
      title: `DODAG ${dodag}`,
      columns: ['Node', 'Relation', 'Hop rank', 'Energy rank', 'LQI'],
      rows: this.candidates
        .filter(({ hops }) => hops <= this.rank.hops)
        .map((one) => [
          one.id,
          this.isSibling(one) ? 'sibling' : 'parent',
          one.hops,
          one.energy / ENERGY_UNIT,
          one.lqi,
        ]),
    };
  }
}
