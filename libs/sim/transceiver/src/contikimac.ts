/**
 * ContikiMAC radio duty cycling, with the timings of Contiki's driver. A radio sleeps but for two
 * CCAs a cycle, and a sender repeats its whole frame until the receiver wakes and answers.
 *
 * While its checks can meet no frame, a radio is dormant: its timers stop, and its checks are worked out
 * when they are asked for. The result is the same to the microsecond.
 */
import type { Timer } from '@motebed/clock';
import { BROADCAST_ADDRESS, MAX_FRAME_BYTES } from '@motebed/frames';
import {
  O_QPSK,
  RadioState,
  type AirFrame,
  type Dormant,
  type RadioListener,
} from '@motebed/medium';
import type { ContikiMacSpec } from '@motebed/scenario-model';
import type { SendStatus } from '@motebed/wire';
import { DuplicateFilter } from './duplicate-filter.js';
import { CCA_SLEEP_US, idleListeningUs, idleProgress } from './idle-checks.js';
import { ackFrame, CCA_US, TURNAROUND_US } from './ieee802154.js';
import type { LinkLayer, LinkParts } from './link-layer.js';
import { PhaseLocks } from './phase-locks.js';

/** Between strobes. Two CCAs lie further apart than this, and nearer than the shortest frame. */
const STROBE_GAP_US = 400;
const CCA_PERIOD_US = CCA_US + CCA_SLEEP_US;
const WAKE_CCAS = 2;
const SEND_CCAS = 6;
const CHECK_US = WAKE_CCAS * CCA_PERIOD_US;
/** After energy in the gap, the time for an ACK to arrive in full. */
const ACK_DETECTED_US = 667;
/** Fast sleep: a woken radio gives up after so many CCA periods of silence, or without a frame. */
const MAX_SILENT_PERIODS = 5;
const MAX_FRAMELESS_PERIODS = 10;
/** A receiver woke at most this long before the strobe that it answered. */
const GUARD_US = O_QPSK.airtimeUs(MAX_FRAME_BYTES) + STROBE_GAP_US + CHECK_US;
const LOCKED_STROBING_US = 16_667;
const ACK_BYTES = 3;
const MAX_BACKOFF_EXPONENT = 3;
/** Longer than the retries of a frame commonly take, and shorter than a sender needs for 256 frames. */
const DUPLICATE_MEMORY_CYCLES = 64;

type Stage =
  | 'asleep'
  | 'cca'
  | 'between-ccas'
  | 'listening'
  | 'acking'
  | 'turnaround'
  | 'strobe'
  | 'gap'
  | 'ack-detected';

export class ContikiMac implements LinkLayer, RadioListener, Dormant {
  private stage: Stage = 'asleep';
  private ccasLeft = 0;
  /** Whether the CCAs are those before a transmission. */
  private beforeSend = false;
  private periods = 0;
  private silentPeriods = 0;
  private ackSequence = 0;
  private frame: AirFrame | undefined = undefined;
  private attempts = 0;
  private backoffs = 0;
  private locked = false;
  private strobeStartUs = 0;
  private strobeUntilUs = 0;
  /** While it is dormant: its first wake-up as such, and the listening since that the radio has counted. */
  private dormantSinceUs: number | undefined = undefined;
  private countedUs = 0;
  private readonly cycleUs: number;
  private readonly phases: PhaseLocks;
  private readonly duplicates: DuplicateFilter;
  private readonly timer: Timer;
  private readonly wakeTimer: Timer;
  private readonly sendTimer: Timer;

  constructor(
    private readonly spec: ContikiMacSpec,
    private readonly parts: LinkParts,
  ) {
    const { clock, radio, random } = parts;
    this.cycleUs = Math.round(1e6 / spec.checkRateHz);
    this.phases = new PhaseLocks(this.cycleUs);
    this.duplicates = new DuplicateFilter(DUPLICATE_MEMORY_CYCLES * this.cycleUs);
    this.timer = clock.timer(() => this.onTimer());
    this.sendTimer = clock.timer(() => this.beginAttempt());
    this.wakeTimer = clock.timer(() => this.wake());
    this.wakeTimer.start(random.below(this.cycleUs));
    radio.listener = this;
    radio.enter(RadioState.sleep);
  }

  send(frame: AirFrame): void {
    this.frame = frame;
    this.attempts = 0;
    this.backoffs = 0;
    this.schedule(0);
  }

  stop(): void {
    for (const timer of [this.timer, this.wakeTimer, this.sendTimer]) timer.stop();
    this.catchUp();
    this.dormantSinceUs = undefined;
  }

  catchUp(): void {
    if (this.dormantSinceUs === undefined) return;
    const { clock, radio } = this.parts;
    const listenedUs = idleListeningUs(clock.nowUs - this.dormantSinceUs, this.cycleUs);
    radio.countAsListening(listenedUs - this.countedUs);
    this.countedUs = listenedUs;
  }

  rouse(): void {
    if (this.dormantSinceUs === undefined) return;
    const { clock, radio } = this.parts;
    const progress = idleProgress(clock.nowUs - this.dormantSinceUs, this.cycleUs);
    this.catchUp();
    this.dormantSinceUs = undefined;
    this.wakeTimer.start(progress.untilWakeUs);
    if (progress.stage === 'asleep') return;
    this.beforeSend = false;
    this.ccasLeft = progress.ccasLeft;
    if (progress.stage === 'cca') radio.enter(RadioState.listen);
    this.enter(progress.stage, progress.leftUs);
  }

  wants({ header }: AirFrame): boolean {
    if (this.stage === 'listening') return !this.parts.filter.closed;
    const awaitsAck = this.stage === 'ack-detected' && header?.type === 'ack';
    return awaitsAck && header.sequence === this.frame!.header!.sequence;
  }

  onReceived(frame: AirFrame, rssiDbm: number, lqi: number): void {
    const { clock, filter, host, radio } = this.parts;
    const { header } = frame;
    if (this.stage === 'ack-detected') {
      if (this.spec.phaseLock) this.phases.learn(this.frame!.target, this.strobeStartUs);
      return this.finish('ok', rssiDbm);
    }
    this.sleep();
    if (header === undefined || header.type === 'ack' || !filter.accepts(header)) return;
    if (header.ackRequest && filter.isMine(header)) {
      this.ackSequence = header.sequence;
      this.announce(TURNAROUND_US, ACK_BYTES);
      radio.enter(RadioState.transmit);
      this.enter('acking', TURNAROUND_US);
    }
    if (!this.duplicates.isDuplicate(header, clock.nowUs)) host.onReceived(frame, rssiDbm, lqi);
  }

  onTransmitted(): void {
    if (this.stage === 'acking') return this.sleep();
    if (!this.expectsAck()) this.parts.radio.enter(RadioState.sleep);
    this.announce(STROBE_GAP_US, this.frame!.bytes.length);
    this.enter('gap', STROBE_GAP_US);
  }

  private onTimer(): void {
    const { clock, medium, radio } = this.parts;
    switch (this.stage) {
      case 'between-ccas':
        radio.enter(RadioState.listen);
        return this.enter('cca', CCA_US);
      case 'cca':
        return this.assess();
      case 'listening':
        return this.keepListening();
      case 'acking':
        return medium.transmit(radio, ackFrame(radio.id, this.ackSequence));
      case 'turnaround':
        this.attempts++;
        this.strobeUntilUs =
          clock.nowUs + (this.locked ? LOCKED_STROBING_US : this.cycleUs + 2 * CHECK_US);
        return this.strobe();
      case 'gap':
        if (this.expectsAck() && this.sensesEnergy())
          return this.enter('ack-detected', ACK_DETECTED_US);
        // A receiver cannot decode the strobe that wakes it, so one more follows the last that
        // could wake it.
        if (this.strobeStartUs < this.strobeUntilUs) return this.strobe();
        if (!this.expectsAck()) return this.finish('ok', null);
        this.phases.forget(this.frame!.target);
        return this.retry();
      case 'ack-detected':
        // The energy was another node's frame, and further strobes would collide with it.
        return this.retry();
      case 'asleep':
      case 'strobe':
        return;
    }
  }

  private wake(): void {
    const { clock, medium } = this.parts;
    if (this.stage === 'asleep' && medium.silence.holds(clock.nowUs)) {
      this.dormantSinceUs = clock.nowUs;
      this.countedUs = 0;
      return medium.silence.await(this, clock.nowUs, this.cycleUs, CHECK_US);
    }
    this.wakeTimer.start(this.cycleUs);
    if (this.stage === 'asleep') this.beginCcas(false);
  }

  private beginCcas(beforeSend: boolean): void {
    this.beforeSend = beforeSend;
    this.ccasLeft = beforeSend ? SEND_CCAS : WAKE_CCAS;
    this.parts.radio.enter(RadioState.listen);
    this.enter('cca', CCA_US);
  }

  private assess(): void {
    const { radio } = this.parts;
    if (this.sensesEnergy()) {
      if (this.beforeSend) {
        this.sleep();
        return this.defer();
      }
      this.periods = this.silentPeriods = 0;
      this.enter('listening', CCA_PERIOD_US);
    } else if (--this.ccasLeft > 0) {
      radio.enter(RadioState.sleep);
      this.enter('between-ccas', CCA_SLEEP_US);
    } else if (this.beforeSend) {
      this.announce(TURNAROUND_US, this.frame!.bytes.length);
      radio.enter(RadioState.transmit);
      this.enter('turnaround', TURNAROUND_US);
    } else {
      this.sleep();
    }
  }

  private keepListening(): void {
    this.silentPeriods = this.sensesEnergy() ? 0 : this.silentPeriods + 1;
    const isFrameless = ++this.periods > MAX_FRAMELESS_PERIODS && !this.parts.radio.receiving;
    const isOverdue = this.periods > 2 * MAX_FRAMELESS_PERIODS;
    if (this.silentPeriods > MAX_SILENT_PERIODS || isFrameless || isOverdue) this.sleep();
    else this.timer.start(CCA_PERIOD_US);
  }

  private schedule(waitUs: number): void {
    const earliestUs = this.parts.clock.nowUs + waitUs;
    const leadUs = SEND_CCAS * CCA_PERIOD_US + GUARD_US;
    const lockedUs = this.expectsAck()
      ? this.phases.nextUs(this.frame!.target, earliestUs, leadUs)
      : undefined;
    this.locked = lockedUs !== undefined;
    this.sendTimer.startAt(lockedUs ?? earliestUs);
  }

  private beginAttempt(): void {
    this.rouse();
    if (this.stage === 'listening' || this.stage === 'acking') return this.defer();
    this.beginCcas(true);
  }

  private announce(afterUs: number, frameBytes: number): void {
    const { clock, medium } = this.parts;
    medium.silence.announce(clock.nowUs, clock.nowUs + afterUs + O_QPSK.airtimeUs(frameBytes));
  }

  private strobe(): void {
    const { clock, medium, radio } = this.parts;
    this.stage = 'strobe';
    this.strobeStartUs = clock.nowUs;
    medium.transmit(radio, this.frame!);
  }

  private defer(): void {
    if (++this.backoffs > this.spec.maxBackoffs) this.report('channel-busy', null);
    else this.backOff(this.backoffs);
  }

  private retry(): void {
    if (this.attempts > this.spec.maxRetries) return this.finish('no-ack', null);
    this.sleep();
    this.backoffs = 0;
    this.backOff(this.attempts);
  }

  /** Another sender may occupy the channel for a whole cycle, so backoffs are counted in cycles. */
  private backOff(failures: number): void {
    const cycles = 2 ** Math.min(failures, MAX_BACKOFF_EXPONENT);
    this.schedule(this.parts.random.below(cycles * this.cycleUs));
  }

  private finish(status: SendStatus, ackRssiDbm: number | null): void {
    this.sleep();
    this.report(status, ackRssiDbm);
  }

  private report(status: SendStatus, ackRssiDbm: number | null): void {
    const frame = this.frame!;
    this.frame = undefined;
    this.parts.host.onSent(frame, status, this.attempts, ackRssiDbm);
  }

  private expectsAck(): boolean {
    const { header } = this.frame!;
    return header !== undefined && header.ackRequest && header.destination !== BROADCAST_ADDRESS;
  }

  private sensesEnergy(): boolean {
    const { medium, radio } = this.parts;
    return radio.receiving || !medium.signals.isClear(radio, CCA_US);
  }

  private enter(stage: Stage, forUs: number): void {
    this.stage = stage;
    this.timer.start(forUs);
  }

  private sleep(): void {
    this.stage = 'asleep';
    this.timer.stop();
    this.parts.radio.enter(RadioState.sleep);
  }
}
