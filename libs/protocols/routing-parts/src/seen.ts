/** Which messages a node has met, by origin and number. Each is kept for at least `memoryUs`. */
export class Seen {
  private young = new Set<number>();
  private old = new Set<number>();
  private turnUs = 0;

  constructor(private readonly memoryUs: number) {}

  /** Notes a message, and says whether it is new. Only the low 16 bits of `number` count. */
  add(origin: number, number: number, nowUs: number): boolean {
    if (nowUs >= this.turnUs) {
      this.old = nowUs < this.turnUs + this.memoryUs ? this.young : new Set();
      this.young = new Set();
      this.turnUs = nowUs + this.memoryUs;
    }
    const key = (origin << 16) | (number & 0xffff);
    if (this.young.has(key) || this.old.has(key)) return false;
    this.young.add(key);
    return true;
  }
}
