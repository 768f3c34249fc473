/** A copy that is a plain Uint8Array, even of a Buffer, whose `slice` would share its memory. */
export function copyOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (bytes.constructor === Uint8Array) return bytes.slice(start, start + length);
  return new Uint8Array(bytes.subarray(start, start + length));
}
