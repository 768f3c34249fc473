import { Phase, type Clock, type Timer } from '@motebed/clock';
import type { Area, Point } from '@motebed/scenario-model';
import { FEW_NODES, Grid } from './grid.js';
import type { Leg, Mover } from './mover.js';
import type { NodeSet } from './node-set.js';
import { withinSq } from './range.js';

/** The result of a search, kept by the caller and filled again, so that searches allocate nothing. */
export class Neighbours {
  count = 0;
  readonly indices: Int32Array;
  readonly distancesSq: Float64Array;

  constructor(capacity: number) {
    this.indices = new Int32Array(capacity);
    this.distancesSq = new Float64Array(capacity);
  }
}

/**
 * Where the nodes are. A position is worked out from the node's current leg when it is asked for,
 * and a node is sorted into the grid again only once it may have strayed by `slackM`.
 * A node goes by its index, which `indices` gives for each of `starts` and `movers`.
 */
export class Field {
  /** Counts changes of leg, so that a caller can tell that nothing has moved. */
  version = 0;
  movingCount = 0;
  /** For each node x, y, and their change in a microsecond, such that x(t) = x + vx t. */
  private readonly motion: Float64Array;
  private readonly legs: Leg[];
  private readonly movers: Mover[];
  private readonly timers: Timer[];
  private readonly grid: Grid;
  private readonly slackM: number;

  constructor(
    private readonly clock: Clock,
    area: Area,
    usualRadiusM: number,
    starts: readonly Point[],
    movers: readonly Mover[],
    private readonly onLeg: (index: number, leg: Leg) => void,
    indices: readonly number[] = starts.map((_, position) => position),
  ) {
    // A few nodes all share one cell, and never need to be sorted again.
    const scaleM = starts.length > FEW_NODES ? usualRadiusM : Infinity;
    this.slackM = Math.max(1, scaleM / 12);
    this.grid = new Grid(area, scaleM * 0.75, starts.length);
    this.motion = new Float64Array(4 * starts.length);
    this.legs = new Array<Leg>(starts.length);
    this.movers = new Array<Mover>(starts.length);
    this.timers = new Array<Timer>(starts.length);
    indices.forEach((index, position) => {
      this.movers[index] = movers[position]!;
      this.timers[index] = clock.timer(() => this.refresh(index), Phase.early);
      this.moveTo(index, starts[position]!);
    });
  }

  xM(index: number): number {
    return this.motion[4 * index]! + this.motion[4 * index + 2]! * this.clock.nowUs;
  }

  yM(index: number): number {
    return this.motion[4 * index + 1]! + this.motion[4 * index + 3]! * this.clock.nowUs;
  }

  position(index: number): Point {
    const { from, startUs, vxMps, vyMps } = this.legs[index]!;
    const seconds = (this.clock.nowUs - startUs) / 1e6;
    return { xM: from.xM + vxMps * seconds, yM: from.yM + vyMps * seconds };
  }

  leg(index: number): Readonly<Leg> {
    return this.legs[index]!;
  }

  distanceSq(index: number, xM: number, yM: number): number {
    const dxM = this.xM(index) - xM;
    const dyM = this.yM(index) - yM;
    return dxM * dxM + dyM * dyM;
  }

  /** Puts a node at a point. Its mobility model continues from there. */
  moveTo(index: number, at: Point): void {
    const leg = this.movers[index]!.next(this.clock.nowUs, at);
    const old = this.legs[index];
    this.movingCount += Number(moves(leg)) - Number(old !== undefined && moves(old));
    this.version++;
    this.legs[index] = leg;
    const vx = leg.vxMps / 1e6;
    const vy = leg.vyMps / 1e6;
    this.motion.set(
      [leg.from.xM - vx * leg.startUs, leg.from.yM - vy * leg.startUs, vx, vy],
      4 * index,
    );
    this.updateCell(index);
    this.onLeg(index, leg);
  }

  /** Finds the other nodes within a radius of one. With `among`, it finds only members of that. */
  near(index: number, radiusM: number, found: Neighbours, among?: NodeSet): void {
    if (among === undefined || among.size === this.legs.length)
      this.searchGrid(index, radiusM, found, undefined);
    else if (among.size + among.words.length < FEW_NODES)
      this.searchSet(index, radiusM, found, among);
    else this.searchGrid(index, radiusM, found, among);
  }

  private searchSet(index: number, radiusM: number, found: Neighbours, { words }: NodeSet): void {
    const xM = this.xM(index);
    const yM = this.yM(index);
    const limitSq = withinSq(radiusM);
    let count = 0;
    for (let word = 0; word < words.length; word++) {
      for (let bits = words[word]!; bits !== 0;) {
        const bit = 31 - Math.clz32(bits ^ ((bits - 1) | 0));
        bits ^= 1 << bit;
        const other = 32 * word + bit;
        const distanceSq = this.distanceSq(other, xM, yM);
        found.indices[count] = other;
        found.distancesSq[count] = distanceSq;
        count += +(distanceSq <= limitSq) & +(other !== index);
      }
    }
    found.count = count;
  }

  private searchGrid(
    index: number,
    radiusM: number,
    found: Neighbours,
    among: NodeSet | undefined,
  ): void {
    const { grid, motion } = this;
    const { indices, distancesSq } = found;
    const nowUs = this.clock.nowUs;
    const xM = this.xM(index);
    const yM = this.yM(index);
    const reachM = radiusM + this.slackM;
    const limitSq = withinSq(radiusM);
    const firstColumn = grid.column(xM - reachM);
    const lastColumn = grid.column(xM + reachM);
    const lastRow = grid.row(yM + reachM);
    let count = 0;
    for (let row = grid.row(yM - reachM); row <= lastRow; row++) {
      const items = grid.rows[row]!;
      const end = grid.start(row, lastColumn + 1);
      for (let i = grid.start(row, firstColumn); i < end; i++) {
        const other = items[i]!;
        if (among !== undefined && !among.has(other)) continue;
        const dxM = motion[4 * other]! + motion[4 * other + 2]! * nowUs - xM;
        const dyM = motion[4 * other + 1]! + motion[4 * other + 3]! * nowUs - yM;
        const distanceSq = dxM * dxM + dyM * dyM;
        // The next node overwrites one that is too far. A branch here would often be mispredicted.
        indices[count] = other;
        distancesSq[count] = distanceSq;
        count += +(distanceSq <= limitSq) & +(other !== index);
      }
    }
    found.count = count;
  }

  private refresh(index: number): void {
    if (this.clock.nowUs >= this.legs[index]!.endUs) this.moveTo(index, this.position(index));
    else this.updateCell(index);
  }

  private updateCell(index: number): void {
    const { endUs, vxMps, vyMps } = this.legs[index]!;
    this.grid.put(index, this.position(index));
    const slackUs = (this.slackM / Math.max(Math.abs(vxMps), Math.abs(vyMps))) * 1e6;
    const dueUs = Math.min(endUs, this.clock.nowUs + Math.max(1, Math.floor(slackUs)));
    if (dueUs < Infinity) this.timers[index]!.startAt(dueUs);
    else this.timers[index]!.stop();
  }
}

function moves(leg: Leg): boolean {
  return leg.vxMps !== 0 || leg.vyMps !== 0;
}
