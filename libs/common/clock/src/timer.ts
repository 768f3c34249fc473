/** The order of timers that are due in the same microsecond. */
export const Phase = {
  /** Movement and boots, whose effects every other timer must see. */
  early: 0,
  /** A frame that ends as another begins does not overlap it. */
  frameEnd: 1,
  normal: 2,
} as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

/** A timer's `slot` while it is not running, and while it is in a wheel. */
export const STOPPED = -1;
export const IN_WHEEL = -2;

/** The clock, as its timers see it. */
export interface Scheduler {
  readonly nowUs: number;
  schedule(timer: Timer, dueUs: number): void;
  remove(timer: Timer): void;
}

/** A one-shot timer that can be started again and again without allocating. */
export class Timer {
  /** When it fires; meaningful while it is running. */
  dueUs = 0;
  /** Its index in its clock's heap, or else STOPPED or IN_WHEEL. */
  slot = STOPPED;
  /** In a wheel, the timer after it in its bucket. */
  next: Timer | undefined = undefined;

  constructor(
    private readonly clock: Scheduler,
    readonly callback: () => void,
    readonly phase: Phase,
    readonly serial: number,
  ) {}

  get running(): boolean {
    return this.slot !== STOPPED;
  }

  /** Fires once after the delay, in place of any earlier start. */
  start(delayUs: number): void {
    if (!(delayUs >= 0 && delayUs < Infinity)) {
      throw new RangeError(`a timer's delay must be finite and not negative, but is ${delayUs}`);
    }
    this.clock.schedule(this, this.clock.nowUs + Math.round(delayUs));
  }

  startAt(dueUs: number): void {
    this.clock.schedule(this, dueUs);
  }

  stop(): void {
    if (this.slot !== STOPPED) this.clock.remove(this);
  }
}

export function before(a: Timer, b: Timer): boolean {
  if (a.dueUs !== b.dueUs) return a.dueUs < b.dueUs;
  return a.phase === b.phase ? a.serial < b.serial : a.phase < b.phase;
}
