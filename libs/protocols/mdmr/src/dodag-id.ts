import { isNewer16 } from '@motebed/routing-parts';

/** The DODAGID of a node that has never been in one. The count skips it as it wraps. */
export const NO_DODAG = 0;

export function isNewerDodag(a: number, b: number): boolean {
  return a !== NO_DODAG && (b === NO_DODAG || isNewer16(a, b));
}

export function newestDodag(a: number, b: number): number {
  return isNewerDodag(a, b) ? a : b;
}

export function nextDodag(id: number): number {
  return (id % 0xffff) + 1;
}
