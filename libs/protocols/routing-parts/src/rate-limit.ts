const SECOND_US = 1_000_000;

/** At most so many events in any one second. */
export class RateLimit {
  private readonly timesUs: number[] = [];

  constructor(private readonly perSecond: number) {}

  /** Counts an event and returns 0, or returns how long it must wait. */
  take(nowUs: number): number {
    if (this.timesUs.length >= this.perSecond) {
      const waitUs = this.timesUs[0]! + SECOND_US - nowUs;
      if (waitUs > 0) return waitUs;
      this.timesUs.shift();
    }
    this.timesUs.push(nowUs);
    return 0;
  }
}
