import type { Emission } from './emission.js';
import type { Radio } from './radio.js';

/** The longest time over which a clear channel assessment may look back. */
export const CCA_MEMORY_US = 256;
/** x, y, the end as it was planned, and the sender's index. */
const NUMBERS = 4;
const FIRST_CAPACITY = 32;

/**
 * The latest transmissions, in a ring, in the order in which they began. It holds those that a CCA can
 * still sense, and all that overlap one of those. In a large network nearly all are far from any one
 * radio, so their places are kept in one array, which is quick to search.
 */
export class RecentTransmissions {
  private emissions = new Array<Emission>(FIRST_CAPACITY);
  private numbers = new Float64Array(FIRST_CAPACITY * NUMBERS);
  /** The positions of those that the last search found. */
  private matches = new Int32Array(FIRST_CAPACITY);
  /** Transmissions are numbered as they begin. No CCA can sense those before `oldest`. */
  private oldest = 0;
  private count = 0;

  /** Whether a CCA that ends now can sense no transmission at all. */
  isEmpty(nowUs: number): boolean {
    const { numbers, count } = this;
    const mask = this.emissions.length - 1;
    let { oldest } = this;
    while (oldest < count && numbers[NUMBERS * (oldest & mask) + 2]! + CCA_MEMORY_US <= nowUs)
      oldest++;
    this.oldest = oldest;
    return oldest === count;
  }

  add(emission: Emission): void {
    const isAlone = this.isEmpty(emission.startUs);
    const { length } = this.emissions;
    emission.firstRival = this.oldest;
    if (!isAlone && this.count - this.emissions[this.oldest & (length - 1)]!.firstRival === length)
      this.grow();
    this.store(this.count++, emission);
  }

  /**
   * Finds those that may have lasted past `afterUs`, and began within a squared distance of a radio.
   * It finds the radio's own and the one that it receives even if it has since jumped far away.
   */
  near(radio: Radio, xM: number, yM: number, limitSq: number, afterUs: number): number {
    const { numbers, matches, count } = this;
    const mask = this.emissions.length - 1;
    const own = radio.index;
    const { heard } = radio;
    let found = 0;
    for (let i = this.oldest; i < count; i++) {
      const at = NUMBERS * (i & mask);
      const dxM = numbers[at]! - xM;
      const dyM = numbers[at + 1]! - yM;
      const sender = numbers[at + 3]!;
      const isNear = +(dxM * dxM + dyM * dyM <= limitSq) | +(sender === own) | +(sender === heard);
      matches[found] = i & mask;
      found += isNear & +(numbers[at + 2]! > afterUs);
    }
    return found;
  }

  /**
   * Finds those on its channel that have overlapped a transmission so far, and began within a squared
   * distance of it. It must be on the air, or end now.
   */
  rivalsOf(emission: Emission, limitSq: number): number {
    const { numbers, matches, count, emissions } = this;
    const { xM, yM, startUs, endUs, channel } = emission;
    const mask = emissions.length - 1;
    let near = 0;
    for (let i = emission.firstRival; i < count; i++) {
      const at = NUMBERS * (i & mask);
      const dxM = numbers[at]! - xM;
      const dyM = numbers[at + 1]! - yM;
      matches[near] = i & mask;
      near += +(dxM * dxM + dyM * dyM <= limitSq) & +(numbers[at + 2]! > startUs);
    }
    let found = 0;
    for (let i = 0; i < near; i++) {
      const other = emissions[matches[i]!]!;
      if (other === emission || other.channel !== channel) continue;
      if (other.endUs > startUs && other.startUs < endUs) matches[found++] = matches[i]!;
    }
    return found;
  }

  /** One of those that the last search found, up to the count that it returned. */
  found(match: number): Emission {
    return this.emissions[this.matches[match]!]!;
  }

  private store(number: number, emission: Emission): void {
    const { numbers, emissions } = this;
    const position = number & (emissions.length - 1);
    emissions[position] = emission;
    numbers[NUMBERS * position] = emission.xM;
    numbers[NUMBERS * position + 1] = emission.yM;
    numbers[NUMBERS * position + 2] = emission.endUs;
    numbers[NUMBERS * position + 3] = emission.sender.index;
  }

  private grow(): void {
    const old = this.emissions;
    this.emissions = new Array<Emission>(2 * old.length);
    this.numbers = new Float64Array(2 * old.length * NUMBERS);
    this.matches = new Int32Array(2 * old.length);
    for (let i = this.count - old.length; i < this.count; i++)
      this.store(i, old[i & (old.length - 1)]!);
  }
}
