import { IntegerSet } from './integer-set.js';

/** The messages that a node has received, by origin and number. Each is kept for at least `memoryUs`. */
export class DuplicateCache {
  private current = new IntegerSet();
  private previous = new IntegerSet();
  private rotateUs = 0;
  /** The copies of a flooded message come one after another, so this one is asked for most. */
  private lastKey: number | undefined = undefined;

  constructor(private readonly memoryUs: number) {}

  /** Records a message, and returns whether it is new. Only the low 16 bits of `number` count. */
  add(origin: number, number: number, nowUs: number): boolean {
    if (nowUs >= this.rotateUs) {
      this.previous = nowUs < this.rotateUs + this.memoryUs ? this.current : new IntegerSet();
      this.current = new IntegerSet();
      this.rotateUs = nowUs + this.memoryUs;
      this.lastKey = undefined;
    }
    const key = (origin << 16) | (number & 0xffff);
    if (key === this.lastKey) return false;
    this.lastKey = key;
    if (this.current.has(key) || this.previous.has(key)) return false;
    this.current.add(key);
    return true;
  }
}
