import type { Field } from '@motebed/mobility';
import type { Emission } from './emission.js';
import type { Places } from './propagation.js';
import type { Signals } from './signals.js';

/** The worst interference from other frames that a frame met, at each of its receivers. */
export class Interference implements Places {
  /** The result of `measure`, by position among the receivers. */
  readonly worstMw: Float64Array;
  count = 0;
  readonly xsM: Float64Array;
  readonly ysM: Float64Array;
  /** A row for each overlapping frame, and in it a column for each receiver. */
  private powersMw = new Float64Array(1024);
  /** Where the rows of the frames that are on the air together begin. */
  private rows = new Int32Array(16);

  /** The caller fills `indices` and `ids` with those of the receivers. */
  constructor(
    private readonly field: Field,
    private readonly signals: Signals,
    private readonly indices: Int32Array,
    readonly ids: Int32Array,
  ) {
    this.worstMw = new Float64Array(ids.length);
    this.xsM = new Float64Array(ids.length);
    this.ysM = new Float64Array(ids.length);
  }

  /** For a frame that has just ended, at the first `count` receivers. */
  measure(emission: Emission, count: number): void {
    const { signals, field, indices, worstMw, xsM, ysM } = this;
    const rivals = signals.findRivals(emission);
    for (let i = 0; i < count; i++) worstMw[i] = 0;
    if (rivals === 0) return;
    for (let i = 0; i < count; i++) {
      xsM[i] = field.xM(indices[i]!);
      ysM[i] = field.yM(indices[i]!);
    }
    this.count = count;
    if (rivals * count > this.powersMw.length) this.powersMw = new Float64Array(2 * rivals * count);
    if (rivals > this.rows.length) this.rows = new Int32Array(2 * rivals);
    for (let row = 0; row < rivals; row++)
      signals.powersAtMw(signals.recent.found(row), this, this.powersMw, row * count);
    this.sumPeaks(emission.startUs, rivals);
  }

  /** The sum can peak only where an interferer has begun, and the next change is that one ends. */
  private sumPeaks(fromUs: number, rivals: number): void {
    const { recent } = this.signals;
    const { rows, count } = this;
    let firstEndUs = Infinity;
    for (let latest = 0; latest < rivals; latest++) {
      const { startUs, endUs } = recent.found(latest);
      const atUs = startUs > fromUs ? startUs : fromUs;
      const nextUs = latest + 1 < rivals ? recent.found(latest + 1).startUs : Infinity;
      if (endUs < firstEndUs) firstEndUs = endUs;
      if (nextUs <= atUs || nextUs < firstEndUs) continue;
      firstEndUs = Infinity;
      let onAir = 0;
      for (let row = 0; row <= latest; row++) {
        const rowEndUs = recent.found(row).endUs;
        if (rowEndUs <= atUs) continue;
        if (rowEndUs > nextUs && rowEndUs < firstEndUs) firstEndUs = rowEndUs;
        rows[onAir++] = row * count;
      }
      this.raiseWorst(onAir);
    }
  }

  private raiseWorst(onAir: number): void {
    const { powersMw, worstMw, rows, count } = this;
    for (let i = 0; i < count; i++) {
      let sumMw = 0;
      for (let row = 0; row < onAir; row++) sumMw += powersMw[rows[row]! + i]!;
      const isWorse = +(sumMw > worstMw[i]!);
      worstMw[i] = isWorse * sumMw + (1 - isWorse) * worstMw[i]!;
    }
  }
}
