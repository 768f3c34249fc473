/** Sequence numbers that wrap: `a` is newer if it is ahead of `b` by less than half their range. */

export function isNewer16(a: number, b: number): boolean {
  return (a - b) << 16 > 0;
}

export function isNewer32(a: number, b: number): boolean {
  return ((a - b) | 0) > 0;
}
