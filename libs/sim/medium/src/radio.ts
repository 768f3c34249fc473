import type { Clock } from '@motebed/clock';
import type { Emission } from './emission.js';
import type { FrameReceiver, RadioListener } from './listener.js';
import type { Modulation } from './modulation.js';
import {
  ANY_ADDRESS,
  NO_PAN,
  NOBODY,
  RadioFlag,
  RadioState,
  type RadioTable,
} from './radio-table.js';
import type { Transmission } from './transmission.js';

/** A tuning is the channel, plus this for each modulation that the medium had before this radio's. */
const CHANNELS = 0x100;

/** One half-duplex radio, and the time that it spends in each state. */
export class Radio {
  channel = 0;
  /** `Medium.setPower` sets this and the next two. */
  txPowerDbm = 0;
  /** Firmware weakens its transmitter by this share of the distance. */
  rangePercent = 100;
  /** Its frames carry this many times as far as those of a radio at 0 dBm. */
  rangeFactor = 1;
  /** Its own frame on the air. */
  sending: Emission | undefined = undefined;
  /** Frames that it has put on the air, ACKs included. */
  transmissions = 0;
  /** The time in each state that the table does not add up, until it entered its present one. */
  private sleepUs = 0;
  private transmitUs = 0;
  private offUs = 0;

  constructor(
    private readonly clock: Clock,
    private readonly table: RadioTable,
    readonly index: number,
    readonly id: number,
    readonly modulation: Modulation,
    private readonly modulationIndex: number,
  ) {
    this.tune(0);
    this.powerOff();
  }

  get listener(): RadioListener | undefined {
    return this.table.listeners[this.index];
  }

  set listener(listener: RadioListener | undefined) {
    this.table.listeners[this.index] = listener;
  }

  get state(): RadioState {
    return this.table.state(this.index);
  }

  /** It has locked on to a frame. */
  get receiving(): boolean {
    return this.heard !== NOBODY;
  }

  /** The index of the radio that sends that frame, or NOBODY. */
  get heard(): number {
    return this.table.heard(this.index);
  }

  isReceiving({ sender, startUs }: Transmission): boolean {
    return this.heard === sender.index && this.table.sinceUs(this.index) === startUs;
  }

  /** Its listener wants no frame to another short address, and need not be asked. Undefined for any. */
  wantOnly(shortAddress: number | undefined): void {
    this.table.setAddress(this.index, shortAddress ?? ANY_ADDRESS);
  }

  /** The broadcasts of a PAN that ask for no ACK go straight to the host. The listener is not asked. */
  passBroadcasts(panId: number | undefined, host: FrameReceiver | undefined): void {
    this.table.setHostsPan(this.index, panId ?? NO_PAN);
    this.table.hosts[this.index] = host;
  }

  /** Whether its listener is asked about ACKs. */
  wantAcks(wanted: boolean): void {
    this.table.set(this.index, RadioFlag.wantsAcks, wanted);
  }

  reportLocks(): void {
    this.table.set(this.index, RadioFlag.reportsLocks, true);
  }

  /** Changes state, which loses any frame that was being received. */
  enter(state: RadioState): void {
    const last = this.state;
    const spentUs = this.table.enter(this.index, state);
    if (last === RadioState.sleep) this.sleepUs += spentUs;
    else if (last === RadioState.transmit) this.transmitUs += spentUs;
    else if (last === RadioState.off) this.offUs += spentUs;
  }

  /** It forgets its listener, and what that asked for. */
  powerOff(): void {
    this.listener = undefined;
    this.wantOnly(undefined);
    this.passBroadcasts(undefined, undefined);
    this.wantAcks(true);
    this.table.set(this.index, RadioFlag.reportsLocks, false);
    this.enter(RadioState.off);
  }

  tune(channel: number): void {
    if (channel !== this.channel && this.receiving) this.enter(RadioState.listen);
    this.channel = channel;
    this.table.setTuning(this.index, this.modulationIndex * CHANNELS + channel);
  }

  /** Part of the time that it has been asleep was spent listening. */
  countAsListening(timeUs: number): void {
    this.sleepUs -= timeUs;
    this.table.addListening(this.index, timeUs);
  }

  timeInUs(state: RadioState): number {
    const { table, index } = this;
    this.listener?.catchUp?.();
    const openUs = state === this.state ? this.clock.nowUs - table.sinceUs(index) : 0;
    if (state === RadioState.listen || state === RadioState.receive)
      return table.closedUs(index, state) + openUs;
    if (state === RadioState.sleep) return this.sleepUs + openUs;
    return (state === RadioState.transmit ? this.transmitUs : this.offUs) + openUs;
  }
}
