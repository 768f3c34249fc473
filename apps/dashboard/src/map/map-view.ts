import type { Point } from '@motebed/trace';
import type { App, Selection } from '../app.js';
import { byId } from '../dom.js';
import { distanceM, type World } from '../model/world.js';
import { fateOf } from '../panels/parts.js';
import { amount } from '../words.js';
import { drawConditionLabels, drawConditions, drawField } from './draw-ground.js';
import {
  drawBrokenLinks,
  drawKin,
  drawNodes,
  drawParents,
  drawRing,
  nodeRadiusPx,
} from './draw-nodes.js';
import {
  drawCommands,
  drawDots,
  drawJourney,
  drawLinkTraffic,
  drawLosses,
} from './draw-packets.js';
import { between, Pen } from './pen.js';
import { Pointer } from './pointer.js';
import { isCutOff, isLine } from './tools.js';

/** Above this speed single packets are a blur, and marks stay no longer in virtual time. */
const FASTEST_PACE = 5;
const stillness = matchMedia('(prefers-reduced-motion: reduce)');

export class MapView {
  private readonly pointer: Pointer;
  private readonly context: CanvasRenderingContext2D;
  private pen: Pen | undefined = undefined;
  private drawn = '';
  private size = { width: 0, height: 0 };

  constructor(
    private readonly app: App,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.context = canvas.getContext('2d')!;
    this.pointer = new Pointer(app, canvas, (at) => this.pick(at));
    new ResizeObserver(([entry]) => (this.size = entry!.contentRect)).observe(canvas);
  }

  /** Unless `always`, a picture in which nothing has moved is left as it is. */
  draw(always: boolean): void {
    const { app, canvas, context, pointer, size } = this;
    const { camera, palette, session } = app;
    const { world } = session;
    if (world?.sceneUs === undefined || size.width === 0)
      return context.clearRect(0, 0, canvas.width, canvas.height);
    camera.resize(size.width, size.height, world.network);
    const view = [camera.leftPx, camera.topPx, camera.pxPerM].join(' ');
    const state = [world.nowUs, view, pointer.at?.xM, pointer.at?.yM].join();
    if (state === this.drawn && !always) return;
    this.drawn = state;
    // Lets a script that drives the page find a place in the field.
    if (canvas.dataset.view !== view) canvas.dataset.view = view;

    const width = Math.round(size.width * devicePixelRatio);
    const height = Math.round(size.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const { widthM, heightM, rangeM } = world.network;
    const spacingM = Math.max(rangeM / 8, Math.sqrt((widthM * heightM) / world.motes.length));
    const nodePx = nodeRadiusPx(spacingM * camera.pxPerM);
    const pen = (this.pen = new Pen(context, camera, palette, nodePx));
    this.drawWorld(pen, world);
    this.drawPointer(pen, world);
  }

  private drawWorld(pen: Pen, world: World): void {
    const { layers, mote, packet, session } = this.app;
    const speed = session.speed === 'max' ? Infinity : session.speed;
    const pace = Math.min(FASTEST_PACE, speed);
    const recent = [...world.packets.values()]
      .filter(({ lastUs }) => world.nowUs - lastUs < 4e6 * pace)
      .reverse();
    drawField(pen, world);
    pen.strength = packet ? 0.4 : 1;
    drawConditions(pen, world);
    pen.strength = packet ? 0.25 : mote ? 0.55 : 1;
    if (layers.traffic) drawLinkTraffic(pen, world);
    if (layers.parents) drawParents(pen, world);
    if (layers.commands && !packet) drawCommands(pen, world, recent, pace);
    if (layers.traffic && !packet && (speed === pace || !session.isMoving) && !stillness.matches)
      drawDots(pen, world, recent, pace);
    pen.strength = packet ? 0.35 : 1;

    if (mote) drawKin(pen, world, mote);
    drawNodes(pen, world, world.motes, layers.ranks);
    drawBrokenLinks(pen, world);
    if (layers.losses && !packet) drawLosses(pen, world, recent, pace);
    pen.strength = 1;
    drawConditionLabels(pen, world);
    if (mote) {
      const { rangeM } = world.network;
      const rangePx = rangeM * pen.camera.pxPerM;
      drawRing(pen, mote, 2.5);
      if (rangePx > 40)
        pen.label(`range ${amount(rangeM)} m`, pen.beside(mote, 0, rangePx), pen.palette.focus);
    }
    if (packet) drawJourney(pen, world, packet);
  }

  private drawPointer(pen: Pen, world: World): void {
    const { app, canvas } = this;
    const { at, gesture } = this.pointer;
    const { palette, camera } = pen;
    const over = at && !gesture && app.tool === 'select' ? this.pick(at) : undefined;
    const isHeld = gesture?.type === 'pan' || gesture?.type === 'drag';
    canvas.style.cursor =
      app.tool !== 'select' ? 'crosshair' : isHeld ? 'grabbing' : over ? 'pointer' : 'grab';
    this.showTip(world, over, at);
    if (over?.kind === 'node') drawRing(pen, world.byId.get(over.id)!, 1.5);
    if (gesture?.type === 'drag' && at) {
      pen.line(gesture.mote, at);
      pen.circle(at, world.network.rangeM * camera.pxPerM);
      pen.stroke(palette.focus, 1.5, 1, [5, 4]);
      drawNodes(pen, world, [{ ...gesture.mote, ...at }], false);
    }
    if (gesture?.type === 'stroke' && app.tool === 'partition') {
      const { points } = gesture;
      const [first, last] = [points[0]!, points.at(-1)!];
      const reach = (camera.widthPx + camera.heightPx) / camera.pxPerM / distanceM(first, last);
      if (isLine(points)) pen.line(between(first, last, -reach), between(first, last, reach));
      else pen.polygon(points);
      pen.stroke(palette.focus, 2, 1, [7, 5]);
      for (const mote of world.motes.filter(isCutOff(points))) drawRing(pen, mote, 1.5);
    }
  }

  private showTip(world: World, over: Selection | undefined, at: Point | undefined): void {
    const { camera } = this.app;
    const tip = byId('tip');
    const mote = over?.kind === 'node' && world.byId.get(over.id);
    const packet = over?.kind === 'packet' && world.packets.get(over.id);
    tip.hidden = !mote && !packet;
    if (packet) tip.textContent = `Packet #${packet.id} · ${packet.direction} · ${fateOf(packet)}`;
    if (mote) {
      const { id, role, status, rank, parent } = mote;
      tip.textContent = [
        `${role === 'sink' ? 'Sink' : 'Node'} ${id}`,
        status !== 'up' && status,
        rank !== null && `rank ${amount(rank)}`,
        parent !== null && `parent ${parent}`,
      ]
        .filter(Boolean)
        .join(' · ');
    }
    if (tip.hidden || !at) return;
    const xPx = Math.min(camera.x(at) + 14, camera.widthPx - tip.offsetWidth - 4);
    tip.style.translate = `${xPx}px ${Math.max(2, camera.y(at) - 34)}px`;
  }

  /** A node if the place is on one, and else whatever is nearest, within reach. */
  private pick(at: Point): Selection | undefined {
    const { pen, app } = this;
    if (!pen || !app.session.world) return undefined;
    const nearest = <Item extends Point>(items: Item[], withinPx: number): Item | undefined => {
      let best: Item | undefined;
      let bestM = withinPx / app.camera.pxPerM;
      for (const item of items)
        if (distanceM(item, at) <= bestM) [best, bestM] = [item, distanceM(item, at)];
      return best;
    };
    const { motes } = app.session.world;
    const packet = nearest(motes, pen.nodePx + 1) ? undefined : nearest(pen.targets, 8);
    const mote = nearest(motes, pen.nodePx + 7);
    return packet?.selection ?? (mote && { kind: 'node', id: mote.id });
  }
}
