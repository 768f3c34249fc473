/** A link layer that has stopped its timers while the medium is silent. */
export interface Dormant {
  /** One of its checks may sense something. It may have stopped being dormant by itself. */
  rouse(): void;
}

/** Dormant link layers are sorted by the part of their cycle in which they wake. A part is this long. */
const PART_US = 512;

/** The dormant link layers that have one length of cycle. */
interface Cycle {
  readonly cycleUs: number;
  /** How long a check lasts. */
  readonly checkUs: number;
  readonly parts: Dormant[][];
}

/**
 * Knows when nothing is on the air, and nothing can be without notice. That is so if every link layer
 * announces its frames before it sends them, none has done so, and there is no jammer. A duty-cycled
 * radio then knows the result of each channel check, and need not simulate it. A frame rouses only
 * the radios whose checks it can meet.
 */
export class Silence {
  /** When the last frame that has been announced will be over. */
  private fromUs = 0;
  private isJammed = false;
  private dormant = 0;
  private readonly cycles: Cycle[] = [];

  constructor(private readonly allAnnounce: boolean) {}

  holds(nowUs: number): boolean {
    return nowUs > this.fromUs && this.allAnnounce && !this.isJammed;
  }

  /** A link layer may be on the air from the next microsecond until `untilUs`. */
  announce(nowUs: number, untilUs: number): void {
    if (untilUs <= this.fromUs) return;
    if (this.dormant > 0) {
      for (const cycle of this.cycles)
        this.rouse(cycle, Math.max(this.fromUs, nowUs - cycle.checkUs), untilUs);
    }
    this.fromUs = untilUs;
  }

  setJammed(isJammed: boolean): void {
    this.isJammed = isJammed;
    if (isJammed) for (const cycle of this.cycles) this.rouse(cycle, 0, cycle.cycleUs - 1);
  }

  /** The link layer wakes now, and once in each cycle from now on. It is roused at most once. */
  await(link: Dormant, nowUs: number, cycleUs: number, checkUs: number): void {
    let cycle = this.cycles.find((each) => each.cycleUs === cycleUs);
    if (cycle === undefined) {
      const parts = Array.from({ length: Math.ceil(cycleUs / PART_US) }, () => []);
      this.cycles.push((cycle = { cycleUs, checkUs, parts }));
    }
    const links = cycle.parts[partOf(nowUs, cycleUs)]!;
    if (links.includes(link)) return;
    links.push(link);
    this.dormant++;
  }

  /**
   * Rouses those that wake between two times, both included, and perhaps a few more. The times may not lie
   * in one part of different cycles. A frame and a check together last 6 ms, and a cycle at least 15.
   */
  private rouse({ cycleUs, parts }: Cycle, fromUs: number, untilUs: number): void {
    const last = partOf(untilUs, cycleUs);
    for (let part = partOf(fromUs, cycleUs); ; part = part + 1 < parts.length ? part + 1 : 0) {
      for (const links = parts[part]!; links.length > 0; this.dormant--) links.pop()!.rouse();
      if (part === last) return;
    }
  }
}

function partOf(timeUs: number, cycleUs: number): number {
  return Math.floor((timeUs % cycleUs) / PART_US);
}
