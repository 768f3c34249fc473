import type { Point } from '@motebed/trace';
import { routeOf, type Journey } from '../model/journey.js';
import { packetsPerSecond, type World } from '../model/world.js';
import { between, type Pen } from './pen.js';

/** In wall time. A hop really takes milliseconds, and is slowed down so that it can be seen. */
const HOP_US = 220_000;
const COMMAND_US = 2_500_000;
const LOSS_US = 1_500_000;
/** More than these would hide the network. The latest are drawn. */
const MOST = { dots: 400, commands: 12, losses: 150 };

const target = (pen: Pen, { xM, yM }: Point, { id }: Journey): number =>
  pen.targets.push({ xM, yM, selection: { kind: 'packet', id } });

export function drawLinkTraffic(pen: Pen, { links, nowUs }: World): void {
  for (const link of links.values()) {
    const rate = packetsPerSecond(link, nowUs);
    const widthPx = Math.min(1.5, 0.36 * Math.sqrt(rate)) * pen.nodePx;
    if (rate < 0.15 || widthPx < 1) continue;
    pen.line(link.from, link.to);
    pen.stroke(pen.palette.upward, widthPx, Math.min(0.26, rate * 0.4));
  }
}

/** `pace` is virtual time per wall time, and `recent` has the latest packets first. */
export function drawDots(pen: Pen, world: World, recent: Journey[], pace: number): void {
  const { byId, nowUs, network } = world;
  const hopUs = HOP_US * pace;
  let room = MOST.dots;
  for (const packet of recent) {
    const colour = pen.palette[packet.direction];
    const age = (nowUs - packet.createdUs) / (3 * hopUs);
    if (packet.direction === 'broadcast' && age < 1 && room-- > 0) {
      pen.circle(byId.get(packet.source)!, age * network.rangeM * pen.camera.pxPerM);
      pen.stroke(colour, 1, 0.5 * (1 - age));
    }
    for (const { from, to, atUs, depth } of packet.hops) {
      const share = (nowUs - atUs) / hopUs - depth;
      if (share < 0 || share >= 1) continue;
      if (room-- <= 0) return;
      const at = between(byId.get(from)!, byId.get(to)!, share);
      pen.circle(at, Math.max(1.5, pen.nodePx * (packet.direction === 'upward' ? 0.28 : 0.42)));
      pen.fill(colour);
      target(pen, at, packet);
    }
  }
}

export function drawCommands(pen: Pen, world: World, recent: Journey[], pace: number): void {
  const { byId, nowUs } = world;
  const colour = pen.palette.downward;
  const commands = recent.filter(({ direction }) => direction === 'downward');
  for (const packet of commands.slice(0, MOST.commands)) {
    const opacity = Math.min(1, 2 * (1 - (nowUs - packet.lastUs) / (COMMAND_US * pace)));
    if (opacity <= 0) continue;
    for (const hop of routeOf(packet)) {
      const [from, to] = [byId.get(hop.from)!, byId.get(hop.to)!];
      pen.line(from, to);
      pen.stroke(colour, 2.75, opacity);
      pen.arrowhead(from, to, 11, pen.nodePx + 1);
      pen.fill(colour, opacity);
      target(pen, between(from, to, 0.5), packet);
    }
    const hasArrived = packet.ending && !packet.ending.loss;
    pen.circle(byId.get(packet.destination)!, pen.nodePx + 4);
    pen.stroke(colour, 2.25, opacity, hasArrived ? [] : [3, 3]);
  }
}

export function drawLosses(pen: Pen, world: World, recent: Journey[], pace: number): void {
  const marked = new Set<number>();
  for (const packet of recent) {
    const { ending } = packet;
    if (!ending?.loss || marked.has(ending.node)) continue;
    const opacity = Math.min(1, 2 * (1 - (world.nowUs - ending.atUs) / (LOSS_US * pace)));
    if (opacity <= 0) continue;
    if (marked.add(ending.node).size > MOST.losses) return;
    const halfPx = Math.max(2, pen.nodePx * 0.32);
    const offsetPx = pen.nodePx * 0.8 + halfPx + 1;
    const at = pen.beside(world.byId.get(ending.node)!, -offsetPx, -offsetPx);
    pen.cross(at, halfPx);
    pen.stroke(pen.palette.loss, halfPx * 0.65, opacity);
    target(pen, at, packet);
  }
}

/** Drawn where the nodes were at the time, each tied to where it is now. */
export function drawJourney(pen: Pen, { byId }: World, packet: Journey): void {
  const { palette } = pen;
  const { ending, hops } = packet;
  const colour = palette[packet.direction];
  const radiusPx = Math.max(10, pen.nodePx);
  const route = routeOf(packet);
  for (const hop of hops) pen.line(hop.start, hop.end);
  pen.stroke(colour, 1, 0.5);
  const stops = [
    { id: packet.source, at: packet.origin },
    ...route.map(({ to, end }) => ({ id: to, at: end })),
  ];
  for (const { id, at } of stops) pen.line(at, byId.get(id)!);
  pen.stroke(palette.muted, 1, 0.8, [2, 3]);
  stops.slice(1).forEach(({ at }, index) => {
    pen.line(stops[index]!.at, at);
    pen.stroke(colour, 3.5);
    pen.arrowhead(stops[index]!.at, at, 13, radiusPx);
    pen.fill(colour);
  });
  pen.font(10);
  for (const { id, at } of stops) {
    pen.circle(at, radiusPx + 1);
    pen.fill(colour);
    pen.text(`${id}`, at, palette.field);
  }
  if (!ending) return;
  const endColour = ending.loss ? palette.loss : colour;
  const at = stops.at(-1)!.id === ending.node ? stops.at(-1)!.at : ending.place;
  pen.circle(at, radiusPx + 5);
  pen.stroke(endColour, 2.5);
  const text = ending.loss ? `✕ ${ending.loss.cause}` : '✓ delivered';
  pen.label(text, pen.beside(at, 0, radiusPx + 19), endColour);
}
