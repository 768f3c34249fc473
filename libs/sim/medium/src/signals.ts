import type { Clock } from '@motebed/clock';
import { withinSq, type Field } from '@motebed/mobility';
import type { Emission } from './emission.js';
import type { Jammers } from './jammers.js';
import type { LinkFaults } from './link-faults.js';
import type { Places, Propagation } from './propagation.js';
import type { Radio } from './radio.js';
import { CCA_MEMORY_US, RecentTransmissions } from './recent.js';
import { apparentSq, type Transmission } from './transmission.js';

/** A radio that waits for a jammer to stop senses the channel again at this interval. */
const JAMMER_POLL_US = 500;

/** The power that reaches a radio from frames and jammers, for carrier sense and as interference. */
export class Signals {
  readonly recent = new RecentTransmissions();
  readonly interferenceReachSq: number;
  /** No frame from further away has any power at a radio, however strong its sender. */
  private sensingReachSq = 0;
  /** Two senders that are further apart than this cannot disturb each other's receivers. */
  private rivalReachSq = 0;
  private readonly powersMw: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly field: Field,
    private readonly propagation: Propagation,
    private readonly faults: LinkFaults,
    private readonly jammers: Jammers,
  ) {
    this.interferenceReachSq = withinSq(propagation.interferenceReachM);
    this.setWidestRangeFactor(1);
  }

  setWidestRangeFactor(rangeFactor: number): void {
    const { interferenceReachM, reachM } = this.propagation;
    this.sensingReachSq = (Math.max(interferenceReachM, reachM) * rangeFactor + 1) ** 2;
    this.rivalReachSq = ((interferenceReachM + reachM) * rangeFactor + 1) ** 2;
  }

  /** Searches `recent` for the frames that can have disturbed one, and returns how many there are. */
  findRivals(emission: Emission): number {
    return this.recent.rivalsOf(emission, this.rivalReachSq);
  }

  /** Clear channel assessment: whether the mean energy over the time just past is under the threshold. */
  isClear(radio: Radio, windowUs: number): boolean {
    const nowUs = this.clock.nowUs;
    if (this.recent.isEmpty(nowUs) && !this.jammers.any) return true;
    const fromUs = nowUs - windowUs;
    const { ccaThresholdMw } = this.propagation;
    const xM = this.field.xM(radio.index);
    const yM = this.field.yM(radio.index);
    const count = this.recent.near(radio, xM, yM, this.sensingReachSq, fromUs);
    let meanMw = this.jammerMw(radio, fromUs, nowUs);
    for (let i = 0; i < count && meanMw < ccaThresholdMw; i++) {
      const other = this.recent.found(i);
      const sharedUs = Math.min(other.endUs, nowUs) - Math.max(other.startUs, fromUs);
      if (sharedUs <= 0 || other.channel !== radio.channel) continue;
      if (other.sender === radio) return false;
      meanMw += (this.powerAtMw(other, radio.id, xM, yM) * sharedUs) / windowUs;
    }
    return meanMw < ccaThresholdMw;
  }

  /**
   * Carrier sense: when the energy at a radio falls under the threshold, or lately fell, counting
   * the frames that began by `startedByUs`. Its own frame, and one that it receives, always count.
   */
  busyUntilUs(radio: Radio, startedByUs: number): number {
    const { recent, powersMw } = this;
    const { nowUs } = this.clock;
    const jammerMw = this.jammerMw(radio, nowUs, nowUs + 1);
    const headroomMw = this.propagation.ccaThresholdMw - jammerMw;
    if (headroomMw <= 0) return nowUs + JAMMER_POLL_US;
    const count = this.findNear(radio, nowUs - CCA_MEMORY_US);
    for (let i = 0; i < count; i++) {
      const other = recent.found(i);
      if (other.sender === radio) powersMw[i] = Infinity;
      else if (other.startUs > startedByUs || other.channel !== radio.channel) powersMw[i] = 0;
      else powersMw[i] = radio.isReceiving(other) ? Infinity : this.powerMw(other, radio);
    }
    let untilUs = -Infinity;
    for (let i = 0; i < count; i++) {
      const { endUs } = recent.found(i);
      if (powersMw[i] === 0 || endUs <= untilUs) continue;
      let sumMw = 0;
      for (let j = 0; j < count; j++) if (recent.found(j).endUs >= endUs) sumMw += powersMw[j]!;
      if (sumMw >= headroomMw) untilUs = endUs;
    }
    return untilUs;
  }

  /**
   * What a radio's RSSI register shows now: the strongest jammer, or frame that the radio is in reach
   * of. -Infinity if there is none.
   */
  strongestDbm(radio: Radio): number {
    const { propagation } = this;
    const { nowUs } = this.clock;
    const jammerMw = this.jammerMw(radio, nowUs, nowUs + 1);
    let dbm = jammerMw > 0 ? 10 * Math.log10(jammerMw) : -Infinity;
    const count = this.findNear(radio, nowUs);
    for (let i = 0; i < count; i++) {
      const other = this.recent.found(i);
      if (other.endUs <= nowUs || other.channel !== radio.channel || other.sender === radio)
        continue;
      const distanceSq = apparentSq(other, this.field.distanceSq(radio.index, other.xM, other.yM));
      if (
        distanceSq > withinSq(propagation.reachM) ||
        this.faults.blocks(other.sender.id, radio.id)
      )
        continue;
      dbm = Math.max(dbm, propagation.signalDbm(other, radio.id, distanceSq));
    }
    return dbm;
  }

  powerMw(source: Transmission, { id, index }: Radio): number {
    return this.powerAtMw(source, id, this.field.xM(index), this.field.yM(index));
  }

  /** As `powerMw`, for a node whose place is known. */
  private powerAtMw(source: Transmission, id: number, xM: number, yM: number): number {
    const dxM = xM - source.xM;
    const dyM = yM - source.yM;
    const distanceSq = apparentSq(source, dxM * dxM + dyM * dyM);
    if (distanceSq > this.interferenceReachSq) return 0;
    if (this.faults.blocks(source.sender.id, id)) return 0;
    return this.propagation.interferenceMw(source, id, distanceSq);
  }

  /** As `powerAtMw` for many radios. The powers go to `powersMw` from the index `at` on. */
  powersAtMw(source: Transmission, radios: Places, powersMw: Float64Array, at: number): void {
    const { propagation } = this;
    if (propagation.interfere && source.rangeFactor === 1 && !this.faults.any)
      return propagation.interfere(source, radios, powersMw, at);
    for (let i = 0; i < radios.count; i++)
      powersMw[at + i] = this.powerAtMw(source, radios.ids[i]!, radios.xsM[i]!, radios.ysM[i]!);
  }

  get isJammed(): boolean {
    return this.jammers.any;
  }

  jammerMw({ index, channel }: Radio, startUs: number, endUs: number): number {
    if (!this.jammers.any) return 0;
    return this.jammers.powerMw(
      this.field.xM(index),
      this.field.yM(index),
      channel,
      startUs,
      endUs,
    );
  }

  private findNear(radio: Radio, afterUs: number): number {
    const { field, recent } = this;
    const { index } = radio;
    return recent.near(radio, field.xM(index), field.yM(index), this.sensingReachSq, afterUs);
  }
}
