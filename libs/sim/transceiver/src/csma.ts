/** Unslotted CSMA/CA with ACKs and retries: IEEE 802.15.4-2006, sections 7.5.1.4 and 7.5.6.4. */
import type { Timer } from '@motebed/clock';
import { BROADCAST_ADDRESS } from '@motebed/frames';
import { RadioState, type AirFrame, type RadioListener } from '@motebed/medium';
import type { CsmaSpec } from '@motebed/scenario-model';
import type { SendStatus } from '@motebed/wire';
import { DuplicateFilter } from './duplicate-filter.js';
import {
  ACK_WAIT_US,
  ackFrame,
  BACKOFF_PERIOD_US,
  CCA_US,
  interframeUs,
  TURNAROUND_US,
} from './ieee802154.js';
import type { LinkLayer, LinkParts } from './link-layer.js';

/** Longer than all retries of a frame, and shorter than a sender needs for 256 frames. */
const DUPLICATE_MEMORY_US = 500_000;

type Stage = 'idle' | 'backoff' | 'turnaround' | 'sending' | 'awaiting-ack';

export class Csma implements LinkLayer, RadioListener {
  private stage: Stage = 'idle';
  private frame: AirFrame | undefined = undefined;
  private attempts = 0;
  private backoffs = 0;
  /** When the interframe space after the last frame is over. */
  private readyUs = 0;
  private ackSequence = 0;
  /** Copied from `parts`, to save a lookup for every frame that is received. */
  private readonly filter: LinkParts['filter'];
  private readonly host: LinkParts['host'];
  /** How much of a CCA, counted back from its end, decides its result. */
  private readonly sensedUs: number;
  private readonly timer: Timer;
  private readonly ackTimer: Timer;
  private readonly duplicates = new DuplicateFilter(DUPLICATE_MEMORY_US);

  constructor(
    private readonly spec: CsmaSpec,
    private readonly parts: LinkParts,
  ) {
    const { clock, medium, radio } = parts;
    this.filter = parts.filter;
    this.host = parts.host;
    this.sensedUs = spec.cca === 'end' ? 1 : CCA_US;
    this.timer = clock.timer(() => this.onTimer());
    this.ackTimer = clock.timer(() => medium.transmit(radio, ackFrame(radio.id, this.ackSequence)));
    radio.listener = this;
    radio.enter(RadioState.listen);
    radio.wantAcks(false);
    this.onFilterChanged();
  }

  onFilterChanged(): void {
    const { promiscuous, shortAddress, closed, panId } = this.filter;
    this.parts.radio.passBroadcasts(closed ? undefined : panId, this.host);
    this.parts.radio.wantOnly(promiscuous ? undefined : shortAddress);
  }

  send(frame: AirFrame): void {
    this.frame = frame;
    this.attempts = 0;
    this.backoffs = 0;
    this.backOff();
  }

  stop(): void {
    this.timer.stop();
    this.ackTimer.stop();
  }

  wants({ header }: AirFrame): boolean {
    if (header === undefined) return false;
    if (header.type !== 'ack') return this.filter.accepts(header);
    // An ACK has no address, so another's ACK with the same number is taken, as on a real radio.
    return this.stage === 'awaiting-ack' && header.sequence === this.frame!.header!.sequence;
  }

  onReceived(frame: AirFrame, rssiDbm: number, lqi: number): void {
    const header = frame.header!;
    if (header.type === 'ack') {
      this.finish('ok', rssiDbm);
      return;
    }
    if (header.ackRequest) {
      const { clock, radio } = this.parts;
      if (this.filter.isMine(header)) {
        radio.enter(RadioState.transmit);
        this.ackSequence = header.sequence;
        this.ackTimer.start(TURNAROUND_US);
      }
      if (this.duplicates.isDuplicate(header, clock.nowUs)) return;
    }
    this.host.onReceived(frame, rssiDbm, lqi);
  }

  onTransmitted(frame: AirFrame): void {
    if (frame !== this.frame) return;
    const { header } = frame;
    if (header?.ackRequest && header.destination !== BROADCAST_ADDRESS) {
      this.stage = 'awaiting-ack';
      this.parts.radio.wantAcks(true);
      this.timer.start(ACK_WAIT_US);
    } else {
      this.finish('ok', null);
    }
  }

  private onTimer(): void {
    const { medium, radio } = this.parts;
    if (this.stage === 'backoff') {
      this.assess();
    } else if (this.stage === 'turnaround') {
      this.stage = 'sending';
      this.attempts++;
      medium.transmit(radio, this.frame!);
    } else if (this.attempts > this.spec.maxRetries) {
      this.finish('no-ack', null);
    } else {
      this.backoffs = 0;
      this.backOff();
    }
  }

  private backOff(): void {
    const { clock, random } = this.parts;
    const exponent = Math.min(this.spec.minBe + this.backoffs, this.spec.maxBe);
    const waitUs = random.below(1 << exponent) * BACKOFF_PERIOD_US + CCA_US;
    this.stage = 'backoff';
    this.timer.startAt(Math.max(clock.nowUs, this.readyUs) + waitUs);
  }

  private assess(): void {
    const { medium, radio } = this.parts;
    if (radio.state !== RadioState.transmit && medium.signals.isClear(radio, this.sensedUs)) {
      radio.enter(RadioState.transmit);
      this.stage = 'turnaround';
      this.timer.start(TURNAROUND_US);
    } else if (++this.backoffs > this.spec.maxBackoffs) {
      this.finish('channel-busy', null);
    } else {
      this.backOff();
    }
  }

  private finish(status: SendStatus, ackRssiDbm: number | null): void {
    const frame = this.frame!;
    this.timer.stop();
    this.frame = undefined;
    this.stage = 'idle';
    this.parts.radio.wantAcks(false);
    if (status === 'ok') this.readyUs = this.parts.clock.nowUs + interframeUs(frame);
    this.host.onSent(frame, status, this.attempts, ackRssiDbm);
  }
}
