import type { Clock } from '@motebed/clock';
import type { Modulation } from './modulation.js';
import type { AirFrame, Transmission } from './transmission.js';

export const RadioState = { off: 0, sleep: 1, listen: 2, receive: 3, transmit: 4 } as const;
export type RadioState = (typeof RadioState)[keyof typeof RadioState];

/** The link layer, as its radio sees it. */
export interface RadioListener {
  /** Whether it matters if this frame came through. The medium does not work out the others. */
  wants(frame: AirFrame): boolean;
  onReceived(frame: AirFrame, rssiDbm: number, lqi: number): void;
  /** The radio's own frame has left, and it listens again. */
  onTransmitted(frame: AirFrame): void;
  /** A frame that it wanted has ended, and did not come through. */
  onGarbled?(): void;
  /** While the radio is among the medium's `watchers`: a frame has begun that it may sense. */
  onCarrier?(endUs: number): void;
}

/** One half-duplex radio, and the time that it spends in each state. */
export class Radio {
  state: RadioState = RadioState.off;
  channel = 0;
  listener: RadioListener | undefined = undefined;
  /** Its own frame on the air. */
  sending: Transmission | undefined = undefined;
  /** The frame that it has locked on to, with that frame's power and squared distance. */
  receiving: Transmission | undefined = undefined;
  signalDbm = -Infinity;
  distanceSq = Infinity;
  /** Frames that it has put on the air, ACKs included. */
  transmissions = 0;
  private sinceUs = 0;
  private readonly spentUs = [0, 0, 0, 0, 0];

  constructor(
    private readonly clock: Clock,
    readonly index: number,
    readonly id: number,
    readonly modulation: Modulation,
  ) {}

  /** Changes state, which loses any frame that was being received. */
  enter(state: RadioState): void {
    const nowUs = this.clock.nowUs;
    this.spentUs[this.state]! += nowUs - this.sinceUs;
    this.sinceUs = nowUs;
    this.state = state;
    this.receiving = undefined;
  }

  tune(channel: number): void {
    if (channel !== this.channel && this.receiving) this.enter(RadioState.listen);
    this.channel = channel;
  }

  timeInUs(state: RadioState): number {
    return this.spentUs[state]! + (state === this.state ? this.clock.nowUs - this.sinceUs : 0);
  }
}
