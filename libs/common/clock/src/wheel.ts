import { before, type Timer } from './timer.js';

const BUCKETS = 1024;
/** A bucket is a sorted list, which is quick only while it is short. */
const BUCKET_TIMERS = 8;
const WORD_BITS = 5;
const WORDS = BUCKETS >> WORD_BITS;

/**
 * A timing wheel, for timers that are due soon: backoffs, frames and ACKs. Adding and removing one
 * takes the same short time however many there are.
 */
export class Wheel {
  /** The timer that fires next. */
  first: Timer | undefined = undefined;
  private count = 0;
  private readonly heads = new Array<Timer | undefined>(BUCKETS).fill(undefined);
  private readonly lengths = new Uint8Array(BUCKETS);
  /** A bit for each bucket that has a timer. */
  private readonly occupied = new Int32Array(WORDS);

  /** A bucket spans 2 ** `bucketBits` microseconds. */
  constructor(private readonly bucketBits: number) {}

  /** Returns false if there is no room for the timer, or it is not due within a turn from now. */
  add(timer: Timer, nowUs: number): boolean {
    const { first, heads, lengths } = this;
    const { dueUs } = timer;
    const fromUs = first !== undefined && first.dueUs < nowUs ? first.dueUs : nowUs;
    const bucket = this.bucketOf(dueUs);
    const turnUs = (BUCKETS - 1) << this.bucketBits;
    if (dueUs < nowUs || dueUs - fromUs >= turnUs || lengths[bucket] === BUCKET_TIMERS)
      return false;
    let previous: Timer | undefined;
    let next = heads[bucket];
    for (; next !== undefined && before(next, timer); next = next.next) previous = next;
    timer.next = next;
    if (previous === undefined) heads[bucket] = timer;
    else previous.next = timer;
    lengths[bucket]!++;
    this.occupied[bucket >> WORD_BITS]! |= 1 << bucket;
    this.count++;
    if (first === undefined || before(timer, first)) this.first = timer;
    return true;
  }

  remove(timer: Timer): void {
    const { heads } = this;
    const bucket = this.bucketOf(timer.dueUs);
    let previous = heads[bucket]!;
    if (previous === timer) {
      heads[bucket] = timer.next;
    } else {
      while (previous.next !== timer) previous = previous.next!;
      previous.next = timer.next;
    }
    timer.next = undefined;
    if (--this.lengths[bucket]! === 0) this.occupied[bucket >> WORD_BITS]! &= ~(1 << bucket);
    if (--this.count === 0) this.first = undefined;
    else if (timer === this.first) this.first = heads[this.occupiedFrom(bucket)];
  }

  /** The first bucket with a timer, going round from this one. */
  private occupiedFrom(bucket: number): number {
    const { occupied } = this;
    let word = bucket >> WORD_BITS;
    let bits = occupied[word]! & (-1 << bucket);
    while (bits === 0) bits = occupied[(word = (word + 1) & (WORDS - 1))]!;
    return (word << WORD_BITS) + 31 - Math.clz32(bits ^ ((bits - 1) | 0));
  }

  private bucketOf(timeUs: number): number {
    return (timeUs >> this.bucketBits) & (BUCKETS - 1);
  }
}
