import { copyOf } from './copy.js';

/**
 * Builds a message from front to back, in a buffer that grows as needed. Numbers are big-endian,
 * unless the method's name ends in `le`, and bits that do not fit the field are dropped.
 *
 * A codec keeps one writer. It begins each message with `reset`, so that an encoding that threw
 * leaves nothing behind, and ends it with `take`.
 */
export class Writer {
  length = 0;
  private buffer = new Uint8Array(256);

  reset(): this {
    this.length = 0;
    return this;
  }

  u8(value: number): this {
    const at = this.extend(1);
    this.buffer[at] = value;
    return this;
  }

  u16(value: number): this {
    const at = this.extend(2);
    this.buffer[at] = value >> 8;
    this.buffer[at + 1] = value;
    return this;
  }

  u32(value: number): this {
    return this.u16(value >>> 16).u16(value & 0xffff);
  }

  u16le(value: number): this {
    const at = this.extend(2);
    this.buffer[at] = value;
    this.buffer[at + 1] = value >> 8;
    return this;
  }

  u32le(value: number): this {
    return this.u16le(value & 0xffff).u16le(value >>> 16);
  }

  u64le(value: bigint): this {
    return this.u32le(Number(value & 0xffff_ffffn)).u32le(Number((value >> 32n) & 0xffff_ffffn));
  }

  zeros(count: number): this {
    for (let i = 0; i < count; i++) this.u8(0);
    return this;
  }

  bytes(bytes: Uint8Array, start = 0, end = bytes.length): this {
    const at = this.extend(end - start);
    if (end - start === bytes.length) this.buffer.set(bytes, at);
    else for (let i = start; i < end; i++) this.buffer[at + i - start] = bytes[i]!;
    return this;
  }

  /** Fills in a byte that was written before its value was known. */
  patch(at: number, value: number): void {
    this.buffer[at] = value;
  }

  /** Returns a copy of the message, and empties the writer. */
  take(): Uint8Array {
    const bytes = copyOf(this.buffer, 0, this.length);
    this.length = 0;
    return bytes;
  }

  /** As `take`, for a header that a long payload follows. It saves copying that twice. */
  takeWith(payload: Uint8Array): Uint8Array {
    const { buffer, length } = this;
    const bytes = new Uint8Array(length + payload.length);
    for (let i = 0; i < length; i++) bytes[i] = buffer[i]!;
    bytes.set(payload, length);
    this.length = 0;
    return bytes;
  }

  /** Adds room for `count` bytes, and returns where it begins. It may replace `buffer`. */
  private extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return at;
  }
}
