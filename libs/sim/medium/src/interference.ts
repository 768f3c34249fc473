import type { Field } from '@motebed/mobility';
import type { Emission } from './emission.js';
import type { Signals } from './signals.js';
import type { Transmission } from './transmission.js';

/** The worst interference from other frames that a frame met, at each of its receivers. */
export class Interference {
  /** The result of `measure`, by position among the receivers. */
  readonly worstMw: Float64Array;
  private readonly xsM: Float64Array;
  private readonly ysM: Float64Array;
  private readonly sumsMw: Float64Array;
  /** A row for each overlapping frame, and in it a column for each receiver. */
  private powersMw = new Float64Array(1024);

  constructor(
    private readonly field: Field,
    private readonly signals: Signals,
    radios: number,
  ) {
    this.worstMw = new Float64Array(radios);
    this.xsM = new Float64Array(radios);
    this.ysM = new Float64Array(radios);
    this.sumsMw = new Float64Array(radios);
  }

  /** For a frame that has just ended, at the radios with these indices and ids. */
  measure(emission: Emission, indices: Int32Array, ids: Int32Array, count: number): void {
    const rivals = this.signals.findRivals(emission);
    const { recent } = this.signals;
    for (let i = 0; i < count; i++) this.worstMw[i] = 0;
    if (rivals === 0) return;
    for (let i = 0; i < count; i++) {
      this.xsM[i] = this.field.xM(indices[i]!);
      this.ysM[i] = this.field.yM(indices[i]!);
    }
    if (rivals * count > this.powersMw.length) this.powersMw = new Float64Array(2 * rivals * count);
    for (let row = 0; row < rivals; row++)
      this.measureSource(recent.found(row), row * count, ids, count);
    this.sumPeaks(emission.startUs, rivals, count);
  }

  private measureSource(source: Transmission, at: number, ids: Int32Array, count: number): void {
    const { signals, powersMw, xsM, ysM } = this;
    for (let i = 0; i < count; i++)
      powersMw[at + i] = signals.powerAtMw(source, ids[i]!, xsM[i]!, ysM[i]!);
  }

  /** The sum can peak only where an interferer has begun, and the next change is that one ends. */
  private sumPeaks(fromUs: number, rivals: number, count: number): void {
    const { recent } = this.signals;
    const { powersMw, sumsMw, worstMw } = this;
    let firstEndUs = Infinity;
    for (let latest = 0; latest < rivals; latest++) {
      const { startUs, endUs } = recent.found(latest);
      const atUs = startUs > fromUs ? startUs : fromUs;
      const nextUs = latest + 1 < rivals ? recent.found(latest + 1).startUs : Infinity;
      if (endUs < firstEndUs) firstEndUs = endUs;
      if (nextUs <= atUs || nextUs < firstEndUs) continue;
      firstEndUs = Infinity;
      for (let i = 0; i < count; i++) sumsMw[i] = 0;
      for (let row = 0; row <= latest; row++) {
        const rowEndUs = recent.found(row).endUs;
        if (rowEndUs <= atUs) continue;
        if (rowEndUs > nextUs && rowEndUs < firstEndUs) firstEndUs = rowEndUs;
        for (let i = 0, at = row * count; i < count; i++, at++) sumsMw[i]! += powersMw[at]!;
      }
      for (let i = 0; i < count; i++) if (sumsMw[i]! > worstMw[i]!) worstMw[i] = sumsMw[i]!;
    }
  }
}
