import { BROADCAST_ADDRESS } from '@motebed/frames';
import type { Field } from '@motebed/mobility';
import { mix, unitFrom } from '@motebed/random';
import type { Emission } from './emission.js';
import { Interference } from './interference.js';
import type { LinkFaults } from './link-faults.js';
import { milliwatts, type Propagation } from './propagation.js';
import type { Radio } from './radio.js';
import { ANY_ADDRESS, RadioFlag, RadioState, type RadioTable } from './radio-table.js';
import type { Signals } from './signals.js';
import type { Miss } from './transmission.js';

/** LQI runs from 0 at an SINR of 0 dB to 255 at this one. */
const BEST_LQI_DB = 40;
/** Added to a node id, these give draws that are independent of the shadowing and of each other. */
const SUCCESS_DRAW = 0x10000;
const FAULT_DRAW = 0x20000;

/** The processor's cache holds the state of about this many nodes. */
const CACHED_NODES = 1000;

/** What becomes of a frame at a radio. The numbers are indices of `MISSES`. */
const RECEIVED = 0;
const BIT_ERRORS = 1;
const COLLISION = 2;
const JAMMED = 3;
const LINK_FAULT = 4;
const MISSES: readonly (Miss | undefined)[] = [
  undefined,
  'bit-errors',
  'collision',
  'jammed',
  'link-fault',
];

/**
 * Decides, as a frame ends, what each radio that locked on to it has received, and tells its link
 * layer. Each stage works on all receivers at once, in arrays. That keeps V8 from boxing the numbers,
 * and lets the processor fetch the state of many radios at the same time.
 */
export class Reception {
  /** These are by position among the radios that want the frame. */
  private readonly indices: Int32Array;
  private readonly ids: Int32Array;
  /** 1 where the frame goes to the host, and not to the listener. */
  private readonly toHost: Uint8Array;
  private readonly jammersMw: Float64Array;
  private readonly outcomes: Uint8Array;
  private readonly rssisDbm: Int32Array;
  private readonly lqis: Uint8Array;
  private readonly interference: Interference;
  private readonly noiseMw: number;
  /** It is never read. Without it V8 would leave out the reads of `prefetch`. */
  prefetched = 0;

  constructor(
    field: Field,
    private readonly propagation: Propagation,
    private readonly signals: Signals,
    private readonly faults: LinkFaults,
    private readonly table: RadioTable,
    private readonly radios: readonly Radio[],
  ) {
    const { length } = radios;
    this.indices = new Int32Array(length);
    this.ids = new Int32Array(length);
    this.toHost = new Uint8Array(length);
    this.jammersMw = new Float64Array(length);
    this.outcomes = new Uint8Array(length);
    this.rssisDbm = new Int32Array(length);
    this.lqis = new Uint8Array(length);
    this.interference = new Interference(field, signals, this.indices, this.ids);
    this.noiseMw = milliwatts(propagation.noiseFloorDbm);
  }

  complete(emission: Emission): void {
    const count = this.findReceivers(emission);
    if (count > 0) {
      this.interference.measure(emission, count);
      this.decide(emission, count);
      if (this.radios.length > CACHED_NODES) this.prefetch(count);
      if (this.faults.any) this.applyLinkFaults(emission, count);
    }
    this.tell(emission, count);
  }

  private findReceivers(emission: Emission): number {
    const { locked, frame, startUs, endUs } = emission;
    const { indices, ids, jammersMw, signals, table } = this;
    const sender = emission.sender.index;
    const { isJammed } = signals;
    const isAck = frame.header?.type === 'ack';
    const to = frame.header?.destination;
    const address = isAck || typeof to !== 'number' || to === BROADCAST_ADDRESS ? ANY_ADDRESS : to;
    const isPlainBroadcast = !isAck && to === BROADCAST_ADDRESS && !frame.header!.ackRequest;
    const panId = isPlainBroadcast ? frame.header!.panId : undefined;
    let count = 0;
    for (let i = 0; i < locked.length; i++) {
      const index = locked[i]!;
      if (table.heard(index) !== sender) continue;
      if (isAck && !table.has(index, RadioFlag.wantsAcks)) continue;
      const own = table.address(index);
      if (address !== ANY_ADDRESS && own !== ANY_ADDRESS && own !== address) continue;
      const toHost = panId !== undefined && table.hostsPan(index) === panId;
      if (!toHost && !table.listeners[index]?.wants(frame)) continue;
      this.toHost[count] = toHost ? 1 : 0;
      indices[count] = index;
      ids[count] = table.id(index);
      jammersMw[count++] = isJammed ? signals.jammerMw(this.radios[index]!, startUs, endUs) : 0;
    }
    return count;
  }

  private decide(emission: Emission, count: number): void {
    const { propagation, indices, ids, outcomes } = this;
    for (let i = 0; i < count; i++) {
      const id = ids[i]!;
      const signalDbm = this.table.signalDbm(indices[i]!);
      const distanceSq = this.table.distanceSq(indices[i]!);
      const jammerMw = this.jammersMw[i]!;
      const othersMw = this.interference.worstMw[i]!;
      const interferenceMw = jammerMw + othersMw;
      const draw = unitFrom(mix(emission.key, id + SUCCESS_DRAW));
      if (propagation.survives(emission, id, distanceSq, signalDbm, interferenceMw, draw)) {
        outcomes[i] = RECEIVED;
        // Math.round has a branch that would be mispredicted every other time.
        this.rssisDbm[i] = Math.floor(signalDbm + 0.5);
        const noiseDbm =
          interferenceMw > 0
            ? 10 * Math.log10(this.noiseMw + interferenceMw)
            : propagation.noiseFloorDbm;
        const lqi = ((signalDbm - noiseDbm) * 255) / BEST_LQI_DB;
        this.lqis[i] = lqi >= 255 ? 255 : lqi > 0 ? lqi : 0;
      } else if (interferenceMw === 0) {
        outcomes[i] = BIT_ERRORS;
      } else {
        outcomes[i] = jammerMw >= othersMw ? JAMMED : COLLISION;
      }
    }
  }

  private applyLinkFaults({ key, frame }: Emission, count: number): void {
    for (let i = 0; i < count; i++) {
      const id = this.ids[i]!;
      if (unitFrom(mix(key, id + FAULT_DRAW)) < this.faults.loss(frame.from, id))
        this.outcomes[i] = LINK_FAULT;
    }
  }

  /**
   * Each receiver has a chain of objects to fetch from memory. In this short loop the processor follows
   * many of those chains at once, where `tell` would wait for one after another.
   */
  private prefetch(count: number): void {
    const { hosts } = this.table;
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= hosts[this.indices[i]!]?.prefetch?.() ?? 0;
    this.prefetched = sum & 1;
  }

  private tell(emission: Emission, count: number): void {
    const { locked, frame, watcher } = emission;
    const { table, radios } = this;
    const sender = emission.sender.index;
    for (let i = 0, next = 0; i < locked.length; i++) {
      const index = locked[i]!;
      let miss: Miss | undefined;
      if (table.heard(index) !== sender) {
        miss = missInState(table.state(index));
      } else {
        table.unlock(index);
        const isWanted = next < count && this.indices[next] === index;
        miss = isWanted ? this.tellListener(emission, index, next++) : 'receiver-down';
      }
      if (table.id(index) === frame.target) frame.miss = miss;
      if (watcher !== undefined && miss !== undefined)
        watcher.onReception(emission, radios[index]!, miss);
    }
  }

  private tellListener(emission: Emission, index: number, position: number): Miss | undefined {
    const { hosts, listeners } = this.table;
    const outcome = this.outcomes[position]!;
    if (outcome === RECEIVED) {
      emission.watcher?.onReception(emission, this.radios[index]!, undefined);
      const receiver = this.toHost[position] === 1 ? hosts[index]! : listeners[index]!;
      receiver.onReceived(emission.frame, this.rssisDbm[position]!, this.lqis[position]!);
    } else if (this.toHost[position] === 0) {
      listeners[index]!.onCorrupted?.();
    }
    return MISSES[outcome];
  }
}

/** Why a radio in this state does not get a frame that it has not locked on to. */
export function missInState(state: RadioState): Miss {
  if (state === RadioState.off) return 'receiver-down';
  if (state === RadioState.sleep) return 'receiver-asleep';
  return state === RadioState.transmit ? 'receiver-sending' : 'collision';
}
