/** Sequence counters (RFC 6550, 7.2): a straight run from 128 to 255, and then a circle below 128. */
const WINDOW = 16;
export const CIRCLE = 128;
export const FIRST_SEQUENCE = 256 - WINDOW;

export function nextSequence(sequence: number): number {
  return sequence === CIRCLE - 1 ? 0 : (sequence + 1) & 0xff;
}

/** False both ways for counters that are too far apart to compare. */
export function isNewer(a: number, b: number): boolean {
  if (a >= CIRCLE && b < CIRCLE) return 256 + b - a > WINDOW;
  if (a < CIRCLE && b >= CIRCLE) return 256 + a - b <= WINDOW;
  const ahead = a < CIRCLE ? (a - b + CIRCLE) % CIRCLE : a - b;
  return ahead > 0 && ahead <= WINDOW;
}
