/** What lies under the network: the field, partitions and jammers. */
import type { Point } from '@motebed/trace';
import type { Mote, World } from '../model/world.js';
import { amount, plural } from '../words.js';
import type { Pen } from './pen.js';

export function drawField(pen: Pen, { network: { widthM, heightM } }: World): void {
  const { context, camera, palette } = pen;
  context.rect(0, 0, camera.widthPx, camera.heightPx);
  pen.fill(palette.ground);
  const outline = (): void =>
    context.rect(camera.leftPx, camera.topPx, widthM * camera.pxPerM, heightM * camera.pxPerM);
  outline();
  pen.fill(palette.field);

  const stepM = roundStep(60 / camera.pxPerM);
  const [first, last] = [camera.toPoint(0, 0), camera.toPoint(camera.widthPx, camera.heightPx)];
  const marks = (fromM: number, toM: number, sizeM: number): number[] => {
    const start = Math.max(0, Math.ceil(fromM / stepM));
    const length = Math.floor(Math.min(toM, sizeM) / stepM) - start + 1;
    return Array.from({ length }, (_, index) => (start + index) * stepM);
  };
  const [columns, rows] = [marks(first.xM, last.xM, widthM), marks(first.yM, last.yM, heightM)];
  for (const xM of columns) pen.line({ xM, yM: 0 }, { xM, yM: heightM });
  for (const yM of rows) pen.line({ xM: 0, yM }, { xM: widthM, yM });
  pen.stroke(palette.grid, 1);
  outline();
  pen.stroke(palette.line, 1);

  pen.font(10, 400);
  const edge = camera.toPoint(Math.max(13, camera.leftPx - 14), Math.max(9, camera.topPx - 10));
  for (const xM of columns) {
    const unit = xM === columns.at(-1) ? ' m' : '';
    pen.text(amount(xM) + unit, { xM, yM: edge.yM }, palette.muted);
  }
  // The top corner belongs to the labels of the columns.
  for (const yM of rows)
    if ((yM - edge.yM) * camera.pxPerM > 14)
      pen.text(amount(yM), { xM: edge.xM, yM }, palette.muted);
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least)!;
}

/** The groups of a partition, with the nodes in no group as one more. */
function groupsOf({ conditions: { groups }, motes, byId }: World): Mote[][] {
  if (groups.length === 0) return [];
  const named = new Set(groups.flat());
  const all = groups.map((ids) => ids.map((id) => byId.get(id)!));
  return [...all, motes.filter(({ id }) => !named.has(id))].filter(({ length }) => length > 0);
}

/** The hues of jammers, commands and losses come last. */
const GROUP_HUES = [2, 0, 1, 3, 5, 6];
const groupColour = ({ palette }: Pen, index: number): string =>
  palette.series[GROUP_HUES[index % GROUP_HUES.length]!]!;

export function drawConditions(pen: Pen, world: World): void {
  const { palette, camera, context } = pen;
  groupsOf(world).forEach((group, index) => {
    // A group is a set of nodes and no region: as they move, their outlines may come to overlap.
    pen.polygon(hullOf(group.flatMap((mote) => ringAround(pen, mote))));
    context.globalAlpha = 0.08 * pen.strength;
    context.fillStyle = groupColour(pen, index);
    context.fill();
    pen.stroke(groupColour(pen, index), 1.5, 0.9, index % 2 ? [2, 4] : [8, 4]);
    for (const mote of group) pen[index % 2 ? 'square' : 'circle'](mote, pen.nodePx * 1.55);
    pen.fill(groupColour(pen, index), 0.3);
  });
  for (const { at, radiusM, duty } of world.conditions.jammers) {
    pen.circle(at, radiusM * camera.pxPerM);
    pen.fill(palette.jam, 0.05 + 0.08 * duty);
    pen.circle(at, radiusM * camera.pxPerM);
    pen.stroke(palette.jam, 1.5, 0.9, [3, 3]);
  }
}

export function drawConditionLabels(pen: Pen, world: World): void {
  const { palette } = pen;
  groupsOf(world).forEach((group, index) => {
    const top = group.reduce((a, b) => (b.yM < a.yM ? b : a));
    const text = `Group ${index + 1} · ${plural(group.length, 'node')}`;
    pen.label(text, pen.beside(top, 0, -pen.nodePx - 17), groupColour(pen, index));
  });
  for (const { at, duty } of world.conditions.jammers) {
    pen.circle(at, 11);
    pen.fill(palette.jam);
    pen.polygon(BOLT.map(([dx, dy]) => pen.beside(at, dx, dy)));
    pen.fill(palette.field);
    const text = duty < 1 ? `Jammer ${amount(100 * duty)}%` : 'Jammer';
    pen.label(text, pen.beside(at, 0, 23), palette.jam);
  }
}

// prettier-ignore
const BOLT = [[2, -8], [-5, 1.5], [-0.5, 1.5], [-2, 8], [5, -1.5], [0.5, -1.5]] as const;

function ringAround(pen: Pen, at: Point): Point[] {
  const radiusPx = pen.nodePx * 1.55 + 4;
  const sides = pen.nodePx > 6 ? 16 : 4;
  return Array.from({ length: sides }, (_, index) => {
    const angle = (2 * Math.PI * index) / sides;
    return pen.beside(at, radiusPx * Math.cos(angle), radiusPx * Math.sin(angle));
  });
}

/** The convex hull, by the monotone chain. */
function hullOf(points: Point[]): Point[] {
  const half = (sorted: Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of sorted) {
      while (chain.length > 1 && sideOf(chain.at(-2)!, chain.at(-1)!, point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  points.sort((a, b) => a.xM - b.xM || a.yM - b.yM);
  return [...half(points), ...half(points.toReversed())];
}

/** Positive on one side of the line through `a` and `b`, and negative on the other. */
export function sideOf(a: Point, b: Point, point: Point): number {
  return (b.xM - a.xM) * (point.yM - a.yM) - (b.yM - a.yM) * (point.xM - a.xM);
}
