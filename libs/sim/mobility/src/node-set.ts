/** Some of the nodes of a field, as a bit for each index. */
export class NodeSet {
  size = 0;
  /** Bit b of word w stands for the index 32 w + b. */
  readonly words: Int32Array;

  constructor(nodes: number) {
    this.words = new Int32Array(Math.ceil(nodes / 32));
  }

  has(index: number): boolean {
    return (this.words[index >> 5]! & (1 << index)) !== 0;
  }

  add(index: number): void {
    if (this.has(index)) return;
    this.words[index >> 5]! ^= 1 << index;
    this.size++;
  }

  delete(index: number): void {
    if (!this.has(index)) return;
    this.words[index >> 5]! ^= 1 << index;
    this.size--;
  }
}
