/**
 * P(d) = P(1 m) - 10 n log10(d) + X, where X is a clipped Gaussian drawn for each transmission and
 * receiver. A frame comes through by its worst SINR and the modulation's bit error curve.
 */
import { withinSq } from '@motebed/mobility';
import { mix, Random } from '@motebed/random';
import type { LogDistanceSpec } from '@motebed/scenario-model';
import { milliwatts, roundingMarginDb, type Places, type Propagation } from './propagation.js';
import { apparentSq, type Transmission } from './transmission.js';

/** Interference whose mean is this far under the noise, the sensitivity and CCA is left out. */
const NEGLIGIBLE_DB = 4;
/** The formula has a pole at zero, and does not hold this near an antenna anyway. */
const NEAREST_SQ = 0.01;
const SHADOWING_SAMPLES = 1 << 13;
/** With this much signal over the noise and no interference, no modulation loses a frame. */
const CLEAN_SNR_DB = 5;

export class LogDistance implements Propagation {
  readonly reachM: number;
  readonly interferenceReachM: number;
  readonly rangeM: number;
  readonly noiseFloorDbm: number;
  readonly ccaThresholdMw: number;
  readonly exponent: number;
  private readonly weakestDbm: number;
  private readonly noiseMw: number;
  private readonly lossPerLogSq: number;
  private readonly referenceDbm: number;
  private readonly shadowingDb: Float64Array | undefined;
  /** The power at 1 m with each sample of the shadowing. */
  private readonly shadowedMw: Float64Array;

  constructor(spec: LogDistanceSpec) {
    const { exponent, referenceDbm, sensitivityDbm, noiseFloorDbm, ccaThresholdDbm, shadowing } =
      spec;
    const distanceAt = (dbm: number): number => 10 ** ((referenceDbm - dbm) / (10 * exponent));
    const limitDb = shadowing?.limitDb ?? 0;
    this.exponent = exponent;
    this.rangeM = distanceAt(sensitivityDbm);
    this.reachM = distanceAt(sensitivityDbm - limitDb);
    this.interferenceReachM = distanceAt(
      Math.min(noiseFloorDbm, sensitivityDbm - limitDb, ccaThresholdDbm - limitDb) - NEGLIGIBLE_DB,
    );
    this.noiseFloorDbm = noiseFloorDbm;
    this.noiseMw = milliwatts(noiseFloorDbm);
    const lowered = (dbm: number): number => dbm - roundingMarginDb(distanceAt(dbm), exponent);
    this.weakestDbm = lowered(sensitivityDbm);
    this.ccaThresholdMw = milliwatts(lowered(ccaThresholdDbm));
    this.lossPerLogSq = (5 * exponent) / Math.LN10;
    this.shadowingDb = shadowing && shadowingTable(shadowing.sigmaDb, limitDb);
    this.referenceDbm = referenceDbm;
    this.shadowedMw = (this.shadowingDb ?? Float64Array.of(0)).map((db) =>
      milliwatts(referenceDbm + db),
    );
  }

  signalDbm(transmission: Transmission, to: number, distanceSq: number): number {
    const dbm = this.powerDbm(transmission, to, distanceSq);
    return dbm >= this.weakestDbm ? dbm : -Infinity;
  }

  /** The formula in milliwatts, which for the usual exponents needs no logarithm. */
  interferenceMw(transmission: Transmission, to: number, distanceSq: number): number {
    const table = this.shadowedMw;
    const referenceMw = table[mix(transmission.key, to) & (table.length - 1)]!;
    const nearestSq = apparentSq(transmission, NEAREST_SQ);
    return referenceMw / this.pathLoss(distanceSq > nearestSq ? distanceSq : nearestSq);
  }

  interfere(source: Transmission, radios: Places, powersMw: Float64Array, at: number): void {
    const { count, ids, xsM, ysM } = radios;
    const { key, xM, yM } = source;
    const table = this.shadowedMw;
    const mask = table.length - 1;
    const reachSq = withinSq(this.interferenceReachM);
    for (let i = 0; i < count; i++) {
      const dxM = xsM[i]! - xM;
      const dyM = ysM[i]! - yM;
      const distanceSq = dxM * dxM + dyM * dyM;
      // A factor of 0 or 1 takes the place of a branch, which would often be mispredicted.
      const referenceMw = table[mix(key, ids[i]!) & mask]! * +(distanceSq <= reachSq);
      powersMw[at + i] =
        referenceMw / this.pathLoss(distanceSq > NEAREST_SQ ? distanceSq : NEAREST_SQ);
    }
  }

  jammerMw(distanceSq: number, powerDb: number): number {
    return milliwatts(this.meanDbm(distanceSq) + powerDb);
  }

  survives(
    transmission: Transmission,
    to: number,
    distanceSq: number,
    signalDbm: number,
    interferenceMw: number,
    draw: number,
  ): boolean {
    if (interferenceMw === 0 && signalDbm - this.noiseFloorDbm >= CLEAN_SNR_DB) return true;
    const sinr =
      this.interferenceMw(transmission, to, distanceSq) / (this.noiseMw + interferenceMw);
    return transmission.modulation.survives(sinr, transmission.frame.bytes.length, draw);
  }

  linked(): boolean {
    return true;
  }

  /** The distance to the power of the exponent. */
  private pathLoss(distanceSq: number): number {
    const { exponent } = this;
    if (exponent === 3) return distanceSq * Math.sqrt(distanceSq);
    if (exponent === 2) return distanceSq;
    if (exponent === 4) return distanceSq * distanceSq;
    return Math.exp((exponent / 2) * Math.log(distanceSq));
  }

  private meanDbm(distanceSq: number, nearestSq = NEAREST_SQ): number {
    return (
      this.referenceDbm -
      this.lossPerLogSq * Math.log(distanceSq > nearestSq ? distanceSq : nearestSq)
    );
  }

  private powerDbm(transmission: Transmission, to: number, distanceSq: number): number {
    const table = this.shadowingDb;
    const shadowDb = table ? table[mix(transmission.key, to) & (SHADOWING_SAMPLES - 1)]! : 0;
    return this.meanDbm(distanceSq, apparentSq(transmission, NEAREST_SQ)) + shadowDb;
  }
}

/** Samples to draw from by hash. They come in opposite pairs, scaled to exactly the variance. */
function shadowingTable(sigmaDb: number, limitDb: number): Float64Array {
  const random = new Random(0, 'shadowing');
  const half = Array.from({ length: SHADOWING_SAMPLES / 2 }, () => random.gaussian());
  const scale = sigmaDb / Math.sqrt(half.reduce((sum, x) => sum + x * x, 0) / half.length);
  const clipped = half.map((x) => Math.max(-limitDb, Math.min(limitDb, x * scale)));
  return Float64Array.from([...clipped, ...clipped.map((x) => -x)]);
}
