import { distanceM, type Mote, type World } from '../model/world.js';
import { amount } from '../words.js';
import { between, type Pen } from './pen.js';

/** A smaller node has no room for its number. */
const LABELLED_PX = 8;

/** For nodes that are about this far apart. One that nearly has room for its number is given it. */
export function nodeRadiusPx(spacingPx: number): number {
  const radiusPx = Math.max(2.5, Math.min(12, 0.16 * spacingPx));
  return radiusPx > 6 ? Math.max(LABELLED_PX, radiusPx) : radiusPx;
}

/** The ranks that the colours span. A few outliers, as in a routing loop, must not flatten the rest. */
export function rankRange({ motes }: World): [least: number, most: number] | undefined {
  const ranks = motes.flatMap(({ rank, role }) => (rank === null || role === 'sink' ? [] : rank));
  ranks.sort((a, b) => a - b);
  return ranks.length ? [ranks[0]!, ranks[Math.ceil((ranks.length - 1) * 0.95)]!] : undefined;
}

export function drawParents(pen: Pen, world: World): void {
  const { palette, nodePx } = pen;
  const { rangeM } = world.network;
  const stale: [Mote, Mote][] = [];
  const sound: [Mote, Mote][] = [];
  for (const mote of world.motes) {
    const parent = world.parentOf(mote);
    if (!parent) continue;
    const isStale = parent.status === 'down' || distanceM(mote, parent) > rangeM;
    (isStale ? stale : sound).push([mote, parent]);
  }
  const widthPx = nodePx < 5 ? 1 : 1.25;
  for (const [mote, parent] of sound) {
    pen.line(mote, parent);
    pen.stroke(palette.link, widthPx);
  }
  for (const [mote, parent] of stale) {
    pen.line(mote, parent);
    pen.stroke(palette.loss, widthPx, nodePx < 5 ? 0.5 : 1, [4, 3]);
  }
  if (nodePx < 5) return;
  for (const [mote, parent] of [...sound, ...stale]) {
    pen.arrowhead(mote, parent, 7, nodePx + 3);
    pen.fill(palette.link);
  }
}

export function drawBrokenLinks(pen: Pen, { conditions, byId }: World): void {
  for (const { from, to, loss } of conditions.links) {
    const [a, b] = [byId.get(from)!, byId.get(to)!];
    pen.line(a, b);
    pen.stroke(pen.palette.loss, 2, 1, [1, 4]);
    const text = loss === 1 ? 'cut' : `−${amount(100 * loss)}%`;
    pen.font(11);
    pen.text(text, between(a, b, 0.5), pen.palette.loss, true);
  }
}

export function drawNodes(pen: Pen, world: World, motes: Mote[], withRanks: boolean): void {
  const { palette, camera, nodePx } = pen;
  const [least, most] = rankRange(world) ?? [0, 0];
  const coloursOf = ({ role, status, rank }: Mote): [fill: string, text: string] => {
    if (status === 'down') return [palette.field, palette.muted];
    if (role === 'sink') return [palette.text, palette.field];
    if (rank === null) return [palette.field, palette.text];
    const share = Math.min(1, (rank - least) / (most - least || 1));
    return palette.ranks[Math.round(share * (palette.ranks.length - 1))]!;
  };
  const seen = motes.filter((mote) => camera.sees(mote, 30));
  seen.sort((a, b) => Number(a.role === 'sink') - Number(b.role === 'sink'));
  pen.font(Math.round(nodePx * (world.motes.at(-1)!.id > 99 ? 0.82 : 1.02)));
  for (const mote of seen) {
    const { role, status, rank } = mote;
    const [fill, text] = coloursOf(mote);
    const radiusPx = role === 'sink' ? Math.max(6, nodePx * 1.15) : nodePx;
    const shape = (morePx = 0): void =>
      pen[role === 'sink' ? 'square' : 'circle'](mote, radiusPx + morePx);
    if (nodePx >= 5) {
      shape(1.5);
      pen.fill(palette.field);
    }
    shape();
    pen.fill(fill);
    if (status === 'down') {
      shape();
      pen.cross(mote, radiusPx * 0.7);
      pen.stroke(palette.loss, nodePx < 5 ? 1.5 : 2);
    } else if (status === 'frozen') {
      shape(3);
      pen.stroke(palette.text, 2, 1, [2, 2]);
    }
    if (status !== 'down' && rank === null && role !== 'sink') {
      shape();
      pen.stroke(palette.muted, nodePx < 5 ? 1 : 1.5);
    }
    if (nodePx < LABELLED_PX) continue;
    if (status === 'down') pen.text(`${mote.id}`, pen.beside(mote, 0, radiusPx + 9), text, true);
    else pen.text(`${mote.id}`, mote, text);
  }
  if (!withRanks) return;
  pen.font(10, 400, 'left');
  for (const mote of seen) {
    if (mote.rank !== null)
      pen.text(amount(mote.rank), pen.beside(mote, nodePx + 3, -nodePx), palette.text, true);
  }
}

/** Under the nodes: its range, its way to the sink, and its children. */
export function drawKin(pen: Pen, world: World, mote: Mote): void {
  const { palette, camera, nodePx } = pen;
  const { rangeM } = world.network;
  pen.circle(mote, rangeM * camera.pxPerM);
  pen.fill(palette.focus, 0.06);
  pen.circle(mote, rangeM * camera.pxPerM);
  pen.stroke(palette.focus, 1.25, 0.8);
  const children = world.motes.filter(({ parent }) => parent === mote.id);
  for (const child of [...children, ...world.lineageOf(mote)]) {
    const parent = world.parentOf(child);
    if (!parent) continue;
    pen.line(child, parent);
    pen.stroke(palette.focus, parent === mote ? 1.5 : 3);
    pen.arrowhead(child, parent, parent === mote ? 8 : 11, nodePx + 2);
    pen.fill(palette.focus);
  }
}

export function drawRing(pen: Pen, mote: Mote, widthPx: number): void {
  const isSink = mote.role === 'sink';
  pen[isSink ? 'square' : 'circle'](
    mote,
    (isSink ? Math.max(6, pen.nodePx * 1.15) : pen.nodePx) + 4,
  );
  pen.stroke(pen.palette.focus, widthPx);
}
