import {
  ANY_OUTCOME,
  ANY_SUCCESS,
  type Context,
  type ProtocolTimer,
  type QuietOutcomes,
  type SendResult,
  type Table,
} from '@motebed/mote';
import { classifyLink, zoneOf } from './link.js';
import type { RrdParams } from './params.js';

/** How the host protocol counts rank. */
export interface RankScale {
  /** MinHopRankIncrease. */
  readonly increase: number;
  /** A node whose rank would pass this has no parent. */
  readonly ceiling: number;
  readonly infinite: number;
}

export interface Parent<Address> {
  readonly address: Address;
  rank: number;
  /** The latest, which is the old RSSI when the next message comes. */
  rssiDbm: number;
  expiresUs: number;
}

/** A node's parents and its rank, kept by Algorithm 1. The sink needs none. */
export class ParentSet<Address> {
  rank: number;
  /** The next hop: of the lowest rank, then the strongest, then the longest in the set. */
  best: Parent<Address> | undefined = undefined;
  private parents: Parent<Address>[] = [];
  private readonly expiry: ProtocolTimer;

  /** `onChange` is called when the rank or the next hop has changed, or a parent has left. */
  constructor(
    private readonly context: Pick<Context, 'nowUs' | 'timer'>,
    private readonly params: RrdParams,
    private readonly scale: RankScale,
    private readonly onChange: () => void,
  ) {
    this.rank = scale.infinite;
    this.expiry = context.timer(() => this.update(this.rank));
  }

  get all(): readonly Readonly<Parent<Address>>[] {
    return this.parents;
  }

  has(address: Address): boolean {
    return this.find(address) !== undefined;
  }

  /** Algorithm 1, for one control message. */
  hear(address: Address, senderRank: number, rssiDbm: number): void {
    const { params, scale } = this;
    let parent = this.find(address);
    // The algorithm ignores such a sender. The text adds that a parent which becomes one must go.
    if (senderRank >= this.rank || senderRank + scale.increase > scale.ceiling)
      return this.remove(address);
    const linkClass = classifyLink(rssiDbm, parent?.rssiDbm, params);
    if (linkClass === 'receding') return this.recede(parent, senderRank, rssiDbm);
    if (!parent) this.parents.push((parent = { address, rank: senderRank, rssiDbm, expiresUs: 0 }));
    parent.rank = senderRank;
    parent.rssiDbm = rssiDbm;
    parent.expiresUs =
      this.context.nowUs + (linkClass === 'safe' ? params.longLifetimeUs : params.shortLifetimeUs);
    this.update(senderRank + scale.increase);
  }

  /** The outcome of a unicast. A busy channel says nothing about the link. */
  sent(address: Address, { status, ackRssiDbm }: SendResult): void {
    const parent = this.find(address);
    if (status === 'no-ack' && this.params.removeOnNoAck) {
      this.remove(address);
    } else if (parent && ackRssiDbm !== null && this.params.ackRssi) {
      parent.rssiDbm = ackRssiDbm;
      this.update(this.rank);
    }
  }

  /** The outcomes of a unicast for which `sent` would not call `onChange`. */
  quietOutcomes(address: Address): QuietOutcomes | undefined {
    const parent = this.find(address);
    if (!parent) return ANY_OUTCOME;
    if (!this.params.ackRssi) return ANY_SUCCESS;
    if (parent !== this.best) return undefined;
    let rivalDbm = -Infinity;
    for (const { address: other, rank, rssiDbm } of this.parents)
      if (other !== address && rank === parent.rank && rssiDbm > rivalDbm) rivalDbm = rssiDbm;
    return rivalDbm === -Infinity
      ? ANY_SUCCESS
      : { attempts: ANY_SUCCESS.attempts, ackRssiDbm: rivalDbm + 1 };
  }

  remove(address: Address): void {
    const parent = this.find(address);
    if (parent) this.update(this.rank, parent);
  }

  clear(): void {
    this.update(this.scale.infinite, undefined, Infinity);
  }

  inspect(label: (address: Address) => string | number): Table {
    return {
      title: 'Parents',
      columns: ['Parent', 'Rank', 'RSSI (dBm)', 'Zone', 'Expires in (s)'],
      rows: this.parents.map(({ address, rank, rssiDbm, expiresUs }) => [
        label(address),
        rank,
        rssiDbm,
        zoneOf(rssiDbm, this.params),
        Math.round((expiresUs - this.context.nowUs) / 1e5) / 10,
      ]),
    };
  }

  private find(address: Address): Parent<Address> | undefined {
    return this.parents.find((parent) => parent.address === address);
  }

  /**
   * The pseudocode only raises the rank, so that children look elsewhere, and does not renew the
   * parent's lifetime. Section 4.1 removes the parent as well.
   */
  private recede(parent: Parent<Address> | undefined, senderRank: number, rssiDbm: number): void {
    const raised = this.rank + this.scale.increase;
    if (!parent || this.params.rankUpdate !== 'keep-parent') return this.update(raised, parent);
    parent.rank = senderRank;
    parent.rssiDbm = rssiDbm;
    this.update(raised);
  }

  /** Sets the rank, by Algorithm 1's `literalRank` or by the best parent, and removes invalid parents. */
  private update(
    literalRank: number,
    leaving?: Parent<Address>,
    expiredByUs = this.context.nowUs,
  ): void {
    const { scale } = this;
    const before = this.parents;
    const alive = before.filter((parent) => parent !== leaving && parent.expiresUs > expiredByUs);
    let best: Parent<Address> | undefined;
    for (const parent of alive) {
      if (
        !best ||
        parent.rank < best.rank ||
        (parent.rank === best.rank && parent.rssiDbm > best.rssiDbm)
      )
        best = parent;
    }
    let rank =
      this.params.rankUpdate === 'best-parent' ? (best?.rank ?? 0) + scale.increase : literalRank;
    if (!best || rank > scale.ceiling) {
      best = undefined;
      rank = scale.infinite;
    }
    this.parents = best ? alive.filter((parent) => parent.rank < rank) : [];

    const firstExpiryUs = this.parents.reduce(
      (first, { expiresUs }) => Math.min(first, expiresUs),
      Infinity,
    );
    if (best) this.expiry.start(firstExpiryUs - this.context.nowUs);
    else this.expiry.stop();

    const changed = rank !== this.rank || best !== this.best || this.parents.length < before.length;
    this.rank = rank;
    this.best = best;
    if (changed) this.onChange();
  }
}
