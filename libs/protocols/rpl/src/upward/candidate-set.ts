import {
  ANY_OUTCOME,
  type Address,
  type ProtocolTimer,
  type QuietOutcomes,
  type SendResult,
  type Table,
} from '@motebed/mote';
import { formatIp } from '@motebed/sixlowpan';
import { isSameVersion, type Dodag } from '../dodag.js';
import { isNewer } from '../lollipop.js';
import type { RplNode } from '../node.js';
import { INFINITE_RANK, ObjectiveCode } from '../wire/messages.js';
import { decayedEtx, mrhof, UNTRIED_ETX, updatedEtx } from './mrhof.js';
import type { Candidate, ChoosesByObjective, ObjectiveFunction } from './objective.js';
import { of0 } from './of0.js';
import type { Advertisement, ParentSelection } from './strategy.js';

/** After a failed frame, the parent is probed in about this time, unless data tests the link first. */
const RECHECK_US = 1_500_000;

/** A promise covers at most the attempts that IEEE 802.15.4 makes by default. */
const MAX_QUIET_ATTEMPTS = 4;

export interface CandidatePolicy {
  /** In place of the one that the DODAG names. */
  readonly objective?: ObjectiveFunction;
  /** A neighbour that is silent for this long is forgotten. */
  readonly lifetimeUs?: number;
  /** A neighbour that fails this is no candidate. */
  admits?(advert: Advertisement): boolean;
  /** Such a neighbour is taken only if there is no other. */
  avoids?(advert: Advertisement): boolean;
}

/** Parent selection by an objective function, within the rank rules of RFC 6550, 8.2. */
export class CandidateSet implements ParentSelection, ChoosesByObjective {
  rank = INFINITE_RANK;
  private candidates: Candidate[] = [];
  private preferred: Candidate | undefined = undefined;
  /** The DODAG version that `rank` and `lowestRank` belong to. */
  private dodag: Dodag | undefined = undefined;
  private lowestRank = INFINITE_RANK;
  private readonly probeTimer: ProtocolTimer;
  private objectives: Record<keyof typeof ObjectiveCode, ObjectiveFunction>;

  constructor(
    private readonly node: RplNode,
    private readonly policy: CandidatePolicy = {},
  ) {
    this.probeTimer = node.context.timer(() => this.checkParent());
    this.objectives = { mrhof: policy.objective ?? mrhof, of0: policy.objective ?? of0 };
  }

  replaceObjective(replace: (base: ObjectiveFunction) => ObjectiveFunction): void {
    this.objectives = { mrhof: replace(this.objectives.mrhof), of0: replace(this.objectives.of0) };
  }

  get parent(): Advertisement | undefined {
    return this.preferred?.advert;
  }

  get nextHop(): Address | undefined {
    return this.preferred?.advert.link;
  }

  has(link: Address): boolean {
    return this.find(link) !== undefined;
  }

  hear(advert: Advertisement): void {
    if (advert.rank === INFINITE_RANK || this.policy.admits?.(advert) === false)
      return this.forget(advert.link);
    const { dodag } = advert;
    if (dodag.id === this.dodag?.id && isNewer(dodag.version, this.dodag.version))
      this.candidates = this.candidates.filter(
        (each) => !isSameVersion(each.advert.dodag, this.dodag),
      );
    const heardUs = this.node.context.nowUs;
    const known = this.find(advert.link);
    if (known) {
      known.advert = advert;
      known.heardUs = heardUs;
      if (known !== this.preferred) known.etx = decayedEtx(known.etx);
      else if (known.failures === 0) this.restartProbeTimer();
    } else {
      this.candidates.push({ link: advert.link, advert, etx: UNTRIED_ETX, failures: 0, heardUs });
    }
    this.choose();
    if (this.candidates.length > this.node.params.maxCandidates) this.dropWorst();
  }

  sent(link: Address, result: SendResult): void {
    const candidate = this.find(link);
    // A busy channel says nothing about the link.
    if (!candidate || result.status === 'channel-busy') return;
    candidate.etx = updatedEtx(candidate.etx, result);
    if (result.status === 'ok') {
      candidate.failures = 0;
      candidate.heardUs = this.node.context.nowUs;
    } else if (++candidate.failures >= this.node.params.maxFailures) {
      return this.forget(link);
    }
    if (candidate === this.preferred) this.restartProbeTimer();
    this.choose();
  }

  quietOutcomes(link: Address): QuietOutcomes | undefined {
    const candidate = this.find(link);
    if (!candidate) return ANY_OUTCOME;
    // Where candidates expire, the effect of an outcome would depend on its time.
    if (this.policy.lifetimeUs !== undefined || !this.keepsChoice(candidate, 1)) return undefined;
    // If the best outcome does not make it the parent, no other does.
    if (candidate !== this.preferred) return ANY_OUTCOME;
    // More attempts only make the link look worse, so the outcomes in between need no test.
    let attempts = MAX_QUIET_ATTEMPTS;
    while (attempts > 1 && !this.keepsChoice(candidate, attempts)) attempts--;
    const { context, params } = this.node;
    const untilUs = params.probeAfterUs > 0 ? context.nowUs + params.probeAfterUs : undefined;
    return { attempts, untilUs };
  }

  forget(link: Address): void {
    const candidate = this.find(link);
    if (!candidate) return;
    this.candidates.splice(this.candidates.indexOf(candidate), 1);
    if (candidate === this.preferred) this.choose();
  }

  inspect(): Table {
    return {
      title: 'Candidate parents',
      columns: ['Neighbour', 'Rank', 'ETX', 'RSSI (dBm)', 'Preferred'],
      rows: this.candidates.map(({ advert, etx }) => [
        formatIp(advert.linkLocal),
        advert.rank,
        Math.round(etx * 100) / 100,
        advert.rssiDbm,
        advert === this.parent ? 'yes' : '',
      ]),
    };
  }

  private find(link: Address): Candidate | undefined {
    for (const candidate of this.candidates) if (candidate.link === link) return candidate;
    return undefined;
  }

  private objectiveOf({ advert }: Candidate): ObjectiveFunction {
    const { objectiveCode } = advert.dodag.configuration;
    return objectiveCode === ObjectiveCode.mrhof ? this.objectives.mrhof : this.objectives.of0;
  }

  /** Lower is better: a grounded DODAG, its preference, whether the policy avoids it, and then the cost. */
  private score(candidate: Candidate): number {
    const { advert } = candidate;
    const { grounded, preference } = advert.dodag;
    const tier =
      (grounded ? 0 : 16) + 2 * (7 - preference) + (this.policy.avoids?.(advert) ? 1 : 0);
    return tier * 2 ** 20 + this.objectiveOf(candidate).cost(candidate, this.node.params);
  }

  private isAllowed(candidate: Candidate): boolean {
    const { advert } = candidate;
    const { context, params, membership } = this.node;
    if (context.nowUs - candidate.heardUs >= (this.policy.lifetimeUs ?? Infinity)) return false;
    const rank = this.objectiveOf(candidate).rankVia(candidate, params);
    if (rank >= INFINITE_RANK) return false;
    // A node that has advertised no rank has no children, so it cannot form a loop.
    if (!this.dodag || membership.advertisedRank === INFINITE_RANK) return true;
    const { maxRankIncrease, minHopRankIncrease } = this.dodag.configuration;
    if (isSameVersion(advert.dodag, this.dodag)) {
      if (maxRankIncrease > 0 && rank > this.lowestRank + maxRankIncrease) return false;
    } else if (advert.dodag.id === this.dodag.id) {
      return isNewer(advert.dodag.version, this.dodag.version);
    }
    // A neighbour a whole hop below this node may be its descendant.
    const childRank = Math.min(this.rank, membership.advertisedRank) + minHopRankIncrease;
    return candidate === this.preferred || advert.rank < childRank;
  }

  private best(): Candidate | undefined {
    const { params } = this.node;
    const former = this.preferred;
    let best: Candidate | undefined;
    let bestScore = Infinity;
    let formerScore = Infinity;
    for (const candidate of this.candidates) {
      if (!this.isAllowed(candidate)) continue;
      const score = this.score(candidate);
      if (candidate === former) formerScore = score;
      if (score < bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    if (best && former) {
      const gain = formerScore - bestScore;
      if (gain === 0 || gain < this.objectiveOf(former).hysteresis(params)) best = former;
    }
    return best;
  }

  private rankVia(parent: Candidate | undefined): number {
    return parent ? this.objectiveOf(parent).rankVia(parent, this.node.params) : INFINITE_RANK;
  }

  /** Whether taking this parent would change nothing. */
  private isChosen(parent: Candidate | undefined): boolean {
    if (parent !== this.preferred || this.rankVia(parent) !== this.rank) return false;
    return !parent || isSameVersion(parent.advert.dodag, this.dodag);
  }

  /** Whether parent and rank would stay, if a frame reached the candidate after these attempts. */
  private keepsChoice(candidate: Candidate, attempts: number): boolean {
    const { etx } = candidate;
    candidate.etx = updatedEtx(etx, { status: 'ok', attempts, ackRssiDbm: null });
    const keeps = this.isChosen(this.best());
    candidate.etx = etx;
    return keeps;
  }

  private choose(): void {
    const best = this.best();
    if (this.isChosen(best)) return;
    const former = this.preferred;
    const dodag = best?.advert.dodag;
    const rank = this.rankVia(best);
    const stays = dodag !== undefined && isSameVersion(dodag, this.dodag);
    this.lowestRank = stays ? Math.min(this.lowestRank, rank) : rank;
    this.preferred = best;
    this.dodag = dodag;
    this.rank = rank;
    // The rest are unusable or descendants. They return with their first DIO after the poisoning.
    if (!best) this.candidates = [];
    if (best !== former) this.restartProbeTimer();
    this.node.membership.onParentsChanged();
  }

  private dropWorst(): void {
    const others = this.candidates.filter((candidate) => candidate !== this.preferred);
    // Of equals, the one that was heard longest ago is the likeliest to be gone.
    const worst = others.reduce((a, b) =>
      (this.score(b) - this.score(a) || a.heardUs - b.heardUs) > 0 ? b : a,
    );
    this.forget(worst.advert.link);
  }

  private restartProbeTimer(): void {
    const { context, params } = this.node;
    if (!this.preferred) return this.probeTimer.stop();
    const { failures, heardUs } = this.preferred;
    const probeUs = failures > 0 ? RECHECK_US : params.probeAfterUs || Infinity;
    const expiryUs = heardUs + (this.policy.lifetimeUs ?? Infinity) - context.nowUs;
    const delayUs = Math.min(probeUs * context.random.between(1, 1.25), Math.max(expiryUs, 0));
    if (delayUs < Infinity) this.probeTimer.start(delayUs);
    else this.probeTimer.stop();
  }

  private checkParent(): void {
    const { advert, heardUs } = this.preferred!;
    if (this.node.context.nowUs - heardUs >= (this.policy.lifetimeUs ?? Infinity))
      return this.forget(advert.link);
    this.restartProbeTimer();
    this.node.membership.sendDis(advert);
  }
}
