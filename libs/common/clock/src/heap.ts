/** A binary heap of timers in an array, with the one that fires next at its front. */
import { before, type Timer } from './timer.js';

/** Moves a timer from `slot` up or down to where it belongs. */
export function sift(heap: Timer[], timer: Timer, slot: number): void {
  while (slot > 0) {
    const parentSlot = (slot - 1) >> 1;
    const parent = heap[parentSlot]!;
    if (!before(timer, parent)) break;
    heap[slot] = parent;
    parent.slot = slot;
    slot = parentSlot;
  }
  for (let childSlot = 2 * slot + 1; childSlot < heap.length; childSlot = 2 * slot + 1) {
    let child = heap[childSlot]!;
    if (childSlot + 1 < heap.length && before(heap[childSlot + 1]!, child)) {
      child = heap[++childSlot]!;
    }
    if (!before(child, timer)) break;
    heap[slot] = child;
    child.slot = slot;
    slot = childSlot;
  }
  heap[slot] = timer;
  timer.slot = slot;
}

export function removeFromHeap(heap: Timer[], timer: Timer): void {
  const last = heap.pop()!;
  if (last !== timer) sift(heap, last, timer.slot);
}
