import type { Clock } from '@motebed/clock';
import { NodeSet } from '@motebed/mobility';
import type { FrameReceiver, RadioListener } from './listener.js';

export const RadioState = { off: 0, sleep: 1, listen: 2, receive: 3, transmit: 4 } as const;
export type RadioState = (typeof RadioState)[keyof typeof RadioState];

/** In place of a sender's index, while a radio receives nothing. */
export const NOBODY = -1;
/** In place of a short address, for a radio that wants frames to any. */
export const ANY_ADDRESS = -1;
export const NO_PAN = -1;

/** A row has 64 bytes, one line of the processor's cache: five numbers, and then six integers. */
const NUMBERS = 8;
const SINCE_US = 0;
const LISTEN_US = 1;
const RECEIVE_US = 2;
const SIGNAL_DBM = 3;
const DISTANCE_SQ = 4;
const INTEGERS = 16;
const STATE = 10;
const TUNING = 11;
const ID = 12;
const HEARD = 13;
const ADDRESS = 14;
/** The flags, and above them the PAN whose broadcasts go to the radio's host, or NO_PAN. */
const FLAGS = 15;
const FLAG_BITS = 8;

export const RadioFlag = { wantsAcks: 1, reportsLocks: 2 } as const;

/**
 * What a frame reads and writes of each radio that it passes, by the radio's index. Most radios only
 * overhear a frame, and that costs one row here. As objects they would cost several cache misses
 * each, which is most of the time in a large network.
 */
export class RadioTable {
  /** The radios that are neither asleep nor off. A search passes over all others. */
  readonly awake: NodeSet;
  readonly listeners: (RadioListener | undefined)[];
  /** These get broadcasts in place of the listeners. */
  readonly hosts: (FrameReceiver | undefined)[];
  private readonly numbers: Float64Array;
  private readonly integers: Int32Array;

  constructor(
    private readonly clock: Clock,
    radios: readonly { id: number; index: number }[],
  ) {
    this.awake = new NodeSet(radios.length);
    this.listeners = new Array<undefined>(radios.length).fill(undefined);
    this.hosts = new Array<undefined>(radios.length).fill(undefined);
    this.numbers = new Float64Array(NUMBERS * radios.length);
    this.integers = new Int32Array(this.numbers.buffer);
    for (const { id, index } of radios) {
      this.integers[INTEGERS * index + ID] = id;
      this.integers[INTEGERS * index + HEARD] = NOBODY;
    }
  }

  id(index: number): number {
    return this.integers[INTEGERS * index + ID]!;
  }

  state(index: number): RadioState {
    return this.integers[INTEGERS * index + STATE] as RadioState;
  }

  /** When it entered its state, or locked on to its frame. */
  sinceUs(index: number): number {
    return this.numbers[NUMBERS * index + SINCE_US]!;
  }

  /** The index of the radio whose frame it is receiving, or NOBODY. */
  heard(index: number): number {
    return this.integers[INTEGERS * index + HEARD]!;
  }

  /** Of the frame that it is receiving, or last had. */
  signalDbm(index: number): number {
    return this.numbers[NUMBERS * index + SIGNAL_DBM]!;
  }

  distanceSq(index: number): number {
    return this.numbers[NUMBERS * index + DISTANCE_SQ]!;
  }

  /** The same for two radios if they have the same channel and modulation. */
  tuning(index: number): number {
    return this.integers[INTEGERS * index + TUNING]!;
  }

  setTuning(index: number, tuning: number): void {
    this.integers[INTEGERS * index + TUNING] = tuning;
  }

  address(index: number): number {
    return this.integers[INTEGERS * index + ADDRESS]!;
  }

  setAddress(index: number, address: number): void {
    this.integers[INTEGERS * index + ADDRESS] = address;
  }

  has(index: number, flag: number): boolean {
    return (this.integers[INTEGERS * index + FLAGS]! & flag) !== 0;
  }

  set(index: number, flag: number, isSet: boolean): void {
    const at = INTEGERS * index + FLAGS;
    this.integers[at] = isSet ? this.integers[at]! | flag : this.integers[at]! & ~flag;
  }

  hostsPan(index: number): number {
    return this.integers[INTEGERS * index + FLAGS]! >> FLAG_BITS;
  }

  setHostsPan(index: number, panId: number): void {
    const at = INTEGERS * index + FLAGS;
    this.integers[at] = (panId << FLAG_BITS) | (this.integers[at]! & ((1 << FLAG_BITS) - 1));
  }

  /** The time that it spent listening or receiving before `sinceUs`. */
  closedUs(index: number, state: typeof RadioState.listen | typeof RadioState.receive): number {
    return this.numbers[NUMBERS * index + (state === RadioState.listen ? LISTEN_US : RECEIVE_US)]!;
  }

  addListening(index: number, timeUs: number): void {
    this.numbers[NUMBERS * index + LISTEN_US]! += timeUs;
  }

  /** It must be listening, or receiving another frame. */
  lockOn(index: number, sender: number, signalDbm: number, distanceSq: number): void {
    const { numbers, integers } = this;
    const at = NUMBERS * index;
    const { nowUs } = this.clock;
    const wasListening = integers[2 * at + STATE] === RadioState.listen;
    numbers[at + (wasListening ? LISTEN_US : RECEIVE_US)]! += nowUs - numbers[at + SINCE_US]!;
    numbers[at + SINCE_US] = nowUs;
    numbers[at + SIGNAL_DBM] = signalDbm;
    numbers[at + DISTANCE_SQ] = distanceSq;
    integers[2 * at + STATE] = RadioState.receive;
    integers[2 * at + HEARD] = sender;
  }

  /** The frame that it was receiving is over, and it listens again. */
  unlock(index: number): void {
    const { numbers, integers } = this;
    const at = NUMBERS * index;
    const { nowUs } = this.clock;
    numbers[at + RECEIVE_US]! += nowUs - numbers[at + SINCE_US]!;
    numbers[at + SINCE_US] = nowUs;
    integers[2 * at + STATE] = RadioState.listen;
    integers[2 * at + HEARD] = NOBODY;
  }

  /** Returns the time that it spent in its last state. Only listening and receiving are added up here. */
  enter(index: number, state: RadioState): number {
    const { numbers, integers } = this;
    const at = NUMBERS * index;
    const { nowUs } = this.clock;
    const last = integers[2 * at + STATE];
    const spentUs = nowUs - numbers[at + SINCE_US]!;
    if (last === RadioState.listen) numbers[at + LISTEN_US]! += spentUs;
    else if (last === RadioState.receive) numbers[at + RECEIVE_US]! += spentUs;
    numbers[at + SINCE_US] = nowUs;
    integers[2 * at + STATE] = state;
    integers[2 * at + HEARD] = NOBODY;
    if (state > RadioState.sleep) this.awake.add(index);
    else this.awake.delete(index);
    return spentUs;
  }
}
