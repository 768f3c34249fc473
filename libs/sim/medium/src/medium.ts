import { Phase, type Clock, type Timer } from '@motebed/clock';
import { Neighbours, type Field } from '@motebed/mobility';
import { keyOf, mix } from '@motebed/random';
import type { Emission } from './emission.js';
import { Jammers } from './jammers.js';
import { LinkFaults } from './link-faults.js';
import type { Modulation } from './modulation.js';
import { rangeFactorOf, type Propagation } from './propagation.js';
import { Radio } from './radio.js';
import { NOBODY, RadioFlag, RadioState, RadioTable } from './radio-table.js';
import { missInState, Reception } from './reception.js';
import { Signals } from './signals.js';
import { Silence } from './silence.js';
import { apparentSq, type AirFrame, type Miss, type Transmission } from './transmission.js';
import type { AirWatcher } from './watcher.js';

/** A frame that starts within another's preamble takes the receiver over if this much stronger. */
const CAPTURE_DB = 3;
/** Most strobes of a duty-cycled link find every radio asleep, and need no list of their own. */
const NO_RADIOS: number[] = [];

export interface RadioSetup {
  readonly id: number;
  /** That of its node in the field. Frames that end together do so in the order of the list. */
  readonly index: number;
  readonly modulation: Modulation;
  /** Its link layer tells `silence` before it sends. */
  readonly announces?: boolean;
}

/**
 * The shared radio medium. A radio locks on to a frame as it starts. When the frame ends, its
 * reception is computed from the transmissions that overlapped it, and only for radios that want
 * it.
 */
export class Medium {
  /** By index. */
  readonly radios: Radio[];
  readonly faults = new LinkFaults();
  readonly jammers: Jammers;
  readonly signals: Signals;
  readonly silence: Silence;
  /** Radios that sense the carrier all the time, as they count down a backoff. */
  readonly carrierSensers = new Set<Radio>();
  /** The greatest `rangeFactor` that any radio has had, and at least 1. */
  widestRangeFactor = 1;
  watcher: AirWatcher | undefined = undefined;
  /** For each radio, the key from which those of its transmissions are made. */
  private readonly keys: Int32Array;
  private readonly endTimers: Timer[];
  private readonly reception: Reception;
  private readonly table: RadioTable;
  private readonly indexOfId: Int32Array;
  private readonly found: Neighbours;

  constructor(
    private readonly clock: Clock,
    private readonly field: Field,
    readonly propagation: Propagation,
    seed: number,
    nodes: readonly RadioSetup[],
    private readonly onTransmission: (transmission: Transmission) => void,
  ) {
    this.silence = new Silence(nodes.every(({ announces }) => announces));
    this.jammers = new Jammers(propagation, this.silence);
    this.found = new Neighbours(nodes.length);
    this.signals = new Signals(clock, field, propagation, this.faults, this.jammers);
    this.table = new RadioTable(clock, nodes);
    this.indexOfId = new Int32Array(0x10000).fill(-1);
    this.keys = new Int32Array(nodes.length);
    const modulations = [...new Set(nodes.map(({ modulation }) => modulation))];
    this.radios = new Array<Radio>(nodes.length);
    this.endTimers = new Array<Timer>(nodes.length);
    for (const { id, index, modulation } of nodes) {
      const radio = new Radio(
        clock,
        this.table,
        index,
        id,
        modulation,
        modulations.indexOf(modulation),
      );
      this.indexOfId[id] = index;
      this.radios[index] = radio;
      this.keys[index] = keyOf(seed, 'medium', id);
      this.endTimers[index] = clock.timer(() => this.end(radio), Phase.frameEnd);
    }
    const { signals, faults, table, radios } = this;
    this.reception = new Reception(field, propagation, signals, faults, table, radios);
  }

  radioOf(id: number): Radio {
    return this.radios[this.indexOfId[id]!]!;
  }

  /** Puts a frame on the air. The radio must not be sending another. */
  transmit(sender: Radio, frame: AirFrame): void {
    const { index, modulation } = sender;
    const startUs = this.clock.nowUs;
    const emission: Emission = {
      sender,
      frame,
      modulation,
      channel: sender.channel,
      rangeFactor: sender.rangeFactor,
      startUs,
      endUs: startUs + modulation.airtimeUs(frame.bytes.length),
      xM: this.field.xM(index),
      yM: this.field.yM(index),
      key: mix(this.keys[index]!, sender.transmissions++),
      locked: NO_RADIOS,
      firstRival: 0,
      watcher: undefined,
    };
    sender.enter(RadioState.transmit);
    sender.sending = emission;
    this.endTimers[index]!.startAt(emission.endUs);
    this.signals.recent.add(emission);
    if (this.watcher?.onStart(emission)) emission.watcher = this.watcher;
    this.findRadios(emission);
    this.lockReceivers(emission);
    if (this.carrierSensers.size > 0) this.notifyCarrierSensers(emission);
    this.onTransmission(emission);
  }

  /** Sets a radio's power for the frames that it begins from now on. */
  setPower(radio: Radio, txPowerDbm: number, rangePercent = 100): void {
    const { propagation } = this;
    if (propagation.exponent === undefined) return;
    radio.txPowerDbm = txPowerDbm;
    radio.rangePercent = rangePercent;
    radio.rangeFactor = rangeFactorOf(txPowerDbm, propagation.exponent) * (rangePercent / 100);
    this.widestRangeFactor = Math.max(this.widestRangeFactor, radio.rangeFactor);
    this.signals.setWidestRangeFactor(this.widestRangeFactor);
  }

  /** Cuts a radio's supply. A frame that it was sending breaks off, and reaches no one. */
  powerOff(radio: Radio): void {
    const emission = radio.sending;
    if (emission) {
      this.endTimers[radio.index]!.stop();
      emission.endUs = this.clock.nowUs;
      radio.sending = undefined;
      for (const index of emission.locked)
        if (this.table.heard(index) === radio.index) this.table.unlock(index);
      emission.watcher?.onEnd(emission, true);
    }
    radio.powerOff();
  }

  /** The id of the node whose frame most disturbs one that is on the air at a radio, if any does. */
  strongestInterferer(transmission: Transmission, radio: Radio): number | undefined {
    let [strongestMw, id]: [number, number?] = [0];
    const rivals = this.signals.findRivals(transmission as Emission);
    for (let i = 0; i < rivals; i++) {
      const other = this.signals.recent.found(i);
      const powerMw = other.sender === radio ? 0 : this.signals.powerMw(other, radio);
      if (powerMw > strongestMw) [strongestMw, id] = [powerMw, other.sender.id];
    }
    return id;
  }

  private notifyCarrierSensers(transmission: Transmission): void {
    const { xM, yM, endUs } = transmission;
    for (const radio of this.carrierSensers) {
      const distanceSq = apparentSq(transmission, this.field.distanceSq(radio.index, xM, yM));
      if (distanceSq <= this.signals.interferenceReachSq) radio.listener?.onCarrier?.(endUs);
    }
  }

  /** Why a radio misses a frame matters only to its target and to a watcher. */
  private findRadios({ sender, frame, rangeFactor, watcher }: Emission): void {
    const { field, found } = this;
    const { awake } = this.table;
    const reachM = this.propagation.reachM * rangeFactor;
    if (rangeFactor === 0) {
      found.count = 0;
    } else if (watcher) {
      field.near(sender.index, reachM, found);
    } else {
      const target = this.indexOfId[frame.target]!;
      const targetIsDeaf = target >= 0 && !awake.has(target);
      if (targetIsDeaf) awake.add(target);
      field.near(sender.index, reachM, found, awake);
      if (targetIsDeaf) awake.delete(target);
    }
  }

  private lockReceivers(emission: Emission): void {
    const { found, propagation, table } = this;
    const { frame, watcher } = emission;
    const { target } = frame;
    const sender = emission.sender.index;
    const tuning = table.tuning(sender);
    const hasFaults = this.faults.any;
    if (target !== 0) frame.miss = 'out-of-range';
    for (let i = 0; i < found.count; i++) {
      const index = found.indices[i]!;
      const id = table.id(index);
      const isListening = table.state(index) === RadioState.listen;
      const isAsked = id === target || watcher !== undefined;
      if (!isListening && !isAsked && !this.isInPreamble(index, emission)) continue;
      const distanceSq = apparentSq(emission, found.distancesSq[i]!);
      const signalDbm = propagation.signalDbm(emission, id, distanceSq);
      if (signalDbm === -Infinity) continue;
      const isPlain = isListening && !hasFaults && table.tuning(index) === tuning;
      const lockFailure = isPlain ? undefined : this.lockFailure(emission, index, signalDbm);
      if (id === target) frame.miss = lockFailure;
      if (lockFailure !== undefined) {
        watcher?.onReception(emission, this.radios[index]!, lockFailure);
        continue;
      }
      table.lockOn(index, sender, signalDbm, distanceSq);
      if (emission.locked === NO_RADIOS) emission.locked = [];
      emission.locked.push(index);
      if (table.has(index, RadioFlag.reportsLocks)) table.listeners[index]?.onLocked?.();
    }
  }

  /** The radio has had no more than the preamble of another frame. */
  private isInPreamble(index: number, { startUs, modulation }: Transmission): boolean {
    const { table } = this;
    return table.heard(index) !== NOBODY && startUs - table.sinceUs(index) < modulation.syncUs;
  }

  /** Why a radio that is in range cannot lock on to a frame, or undefined if it can. */
  private lockFailure(emission: Emission, index: number, signalDbm: number): Miss | undefined {
    const { table } = this;
    const { sender } = emission;
    const state = table.state(index);
    if (this.faults.blocks(sender.id, table.id(index))) return 'link-fault';
    if (state === RadioState.off) return 'receiver-down';
    if (table.tuning(index) !== table.tuning(sender.index)) return 'other-channel';
    if (state === RadioState.listen) return undefined;
    const captures =
      this.isInPreamble(index, emission) && signalDbm >= table.signalDbm(index) + CAPTURE_DB;
    return captures ? undefined : missInState(state);
  }

  private end(sender: Radio): void {
    const emission = sender.sending!;
    sender.sending = undefined;
    sender.enter(RadioState.listen);
    if (emission.locked !== NO_RADIOS) this.reception.complete(emission);
    emission.watcher?.onEnd(emission, false);
    sender.listener?.onTransmitted(emission.frame);
  }
}
