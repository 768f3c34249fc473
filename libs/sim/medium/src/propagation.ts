import { withinSq } from '@motebed/mobility';
import type { Transmission } from './transmission.js';

/** Some radios, and where they are. */
export interface Places {
  readonly count: number;
  readonly ids: Int32Array;
  readonly xsM: Float64Array;
  readonly ysM: Float64Array;
}

/**
 * How the signals of a transmitter of 0 dBm travel. `to` is a node id, and `distanceSq` its squared
 * distance from the sender.
 */
export interface Propagation {
  /** No frame is received from further away. */
  readonly reachM: number;
  /** No frame disturbs a radio from further away. */
  readonly interferenceReachM: number;
  /** Where the mean signal meets the sensitivity. No two nodes further apart are `linked`. */
  readonly rangeM: number;
  readonly noiseFloorDbm: number;
  /** The channel is busy at this much energy or more. */
  readonly ccaThresholdMw: number;
  /** Of the path loss, which turns power into distance. Undefined where links have no length. */
  readonly exponent: number | undefined;

  /** The received power, or -Infinity where a receiver cannot lock on to the frame. */
  signalDbm(transmission: Transmission, to: number, distanceSq: number): number;
  interferenceMw(transmission: Transmission, to: number, distanceSq: number): number;
  /**
   * A quicker way to get `interferenceMw` for many radios, for a source with a `rangeFactor` of 1. The
   * powers go to `powersMw` from the index `at` on. They are 0 beyond `interferenceReachM`.
   */
  interfere?(source: Transmission, radios: Places, powersMw: Float64Array, at: number): void;
  /** `powerDb` is relative to a transmitter of 0 dBm. */
  jammerMw(distanceSq: number, powerDb: number): number;
  /**
   * Whether a frame comes through the worst interference that it met. It does if its chance is above
   * `draw`, which is uniform in [0, 1).
   */
  survives(
    transmission: Transmission,
    to: number,
    distanceSq: number,
    signalDbm: number,
    interferenceMw: number,
    draw: number,
  ): boolean;
  /** Whether a path may use this hop, for `reachableRatio`. It is asked only within `rangeM`. */
  linked(from: number, to: number): boolean;
}

/** How many times as far a signal carries when its power changes by `powerDb`. */
export function rangeFactorOf(powerDb: number, exponent: number | undefined): number {
  return exponent === undefined || powerDb === 0 ? 1 : 10 ** (powerDb / (10 * exponent));
}

export function milliwatts(dbm: number): number {
  return Math.exp(dbm * (Math.LN10 / 10));
}

/** How far under a threshold rounding can put the signal from exactly the distance that meets it. */
export function roundingMarginDb(distanceM: number, exponent: number): number {
  return 5 * exponent * Math.log10(withinSq(distanceM) / (distanceM * distanceM));
}
