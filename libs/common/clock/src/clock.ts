import { removeFromHeap, sift } from './heap.js';
import { before, IN_WHEEL, Phase, STOPPED, Timer, type Scheduler } from './timer.js';
import type { Wheel } from './wheel.js';

/**
 * Virtual time, in whole microseconds. Timers fire by time, then phase, then order of creation.
 * The order does not depend on when they were started, so it is the same for any step size.
 */
export class Clock implements Scheduler {
  nowUs = 0;
  /** The timer that fires next. It is cached, as it is read far more often than it changes. */
  first: Timer | undefined = undefined;
  /** When that is due. A node reads this at each event, and so need not fetch the timer. */
  private firstUs = 0;
  private readonly heap: Timer[] = [];
  private created = 0;

  /** A wheel makes a busy clock faster, but takes too much memory for every node to have one. */
  constructor(private readonly wheel?: Wheel) {}

  timer(callback: () => void, phase: Phase = Phase.normal): Timer {
    return new Timer(this, callback, phase, this.created++);
  }

  /** When the next timer is due, or Infinity. */
  get nextUs(): number {
    return this.first === undefined ? Infinity : this.firstUs;
  }

  /** Fires the next timer. One that is overdue fires at the present time. */
  fireNext(): void {
    const timer = this.first!;
    this.remove(timer);
    if (timer.dueUs > this.nowUs) this.nowUs = timer.dueUs;
    timer.callback();
  }

  /** Fires every timer that is due before `untilUs`, and moves the clock there. */
  runUntil(untilUs: number): void {
    while (this.nextUs < untilUs) this.fireNext();
    this.moveTo(untilUs);
  }

  /** Sets the time, and fires nothing. */
  moveTo(nowUs: number): void {
    this.nowUs = unboxed(nowUs);
  }

  schedule(timer: Timer, dueUs: number): void {
    const { heap, wheel } = this;
    if (timer.slot !== STOPPED) this.remove(timer);
    timer.dueUs = unboxed(dueUs);
    if (wheel?.add(timer, this.nowUs)) timer.slot = IN_WHEEL;
    else sift(heap, timer, heap.push(timer) - 1);
    const { first } = this;
    if (first === undefined || before(timer, first)) this.setFirst(timer);
  }

  remove(timer: Timer): void {
    if (timer.slot === IN_WHEEL) this.wheel!.remove(timer);
    else removeFromHeap(this.heap, timer);
    timer.slot = STOPPED;
    if (timer === this.first) this.findFirst();
  }

  private findFirst(): void {
    const { heap } = this;
    const soon = this.wheel?.first;
    this.setFirst(heap.length === 0 || (soon && before(soon, heap[0]!)) ? soon : heap[0]);
  }

  private setFirst(timer: Timer | undefined): void {
    this.first = timer;
    if (timer !== undefined) this.firstUs = timer.dueUs;
  }
}

/**
 * The same number, as V8's small integer if it fits. One time that came through floating point, such
 * as from a comparison with Infinity, would make V8 box every field that times are ever stored in.
 */
function unboxed(timeUs: number): number {
  const small = timeUs | 0;
  return small === timeUs ? small : timeUs;
}
