import { setFlagsFromString } from 'node:v8';

/** Each collection has to visit every node, so a larger network than this has fewer of them. */
const LARGE_NETWORK = 1000;

/**
 * A run has little live data, but V8 lets the heap grow to four times that before it collects garbage.
 * A lower limit keeps the peak memory of a long run close to that of a short one. The flag affects the
 * whole process, so only the apps call this.
 */
export function keepHeapSmall(nodeCount: number): void {
  setFlagsFromString(`--heap-growing-percent=${nodeCount > LARGE_NETWORK ? 100 : 30}`);
}
