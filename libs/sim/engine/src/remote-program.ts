import type { Clock, Timer } from '@motebed/clock';
import type { Outlet } from '@motebed/mote';
import { isQuiet, type Delivery, type Detail, type NodeEvent, type Quiet } from '@motebed/wire';
import { NodeLost, type RemoteNode, type StepAnswer } from './hosted-node.js';
import type { Lookahead, Stepped } from './lookahead.js';
import type { Program, WakeEvent } from './program.js';

/** A node gets a step after this many events, even if it has promised not to act on them. */
const MAX_DEFERRED = 32;

/** Gathers a remote node's events into steps. Those that its promise covers wait for the next one. */
export class RemoteProgram implements Program, Stepped {
  private events: NodeEvent[] = [];
  /** How many of the first events its promise covers. */
  private deferred = 0;
  /** The payloads in those of its events that a promise of deliveries would cover. */
  private readonly arriving = new Map<NodeEvent, Uint8Array>();
  /** The deliveries that have been made for it. Its next answer must confirm them. */
  private promised: Delivery[] = [];
  private quiet: Quiet | undefined = undefined;
  /** When its next step begins, or Infinity while it has nothing to do. */
  private fromUs = Infinity;
  /** When the step that is under way began, or Infinity. */
  private stepFromUs = Infinity;
  private ending: Parameters<RemoteNode['end']> | undefined = undefined;
  private readonly wake: Timer;

  constructor(
    private readonly node: RemoteNode,
    private readonly clock: Clock,
    private readonly lookahead: Lookahead,
    private readonly outlet: Outlet,
    private readonly onLost: (reason: string) => void,
    private readonly delayUs: number,
    wakeEvent?: WakeEvent,
  ) {
    this.wake = clock.timer(() => (wakeEvent ? this.push(wakeEvent()) : this.begin(clock.nowUs)));
  }

  get deadlineUs(): number {
    return Math.min(this.stepFromUs, this.fromUs) + this.delayUs;
  }

  get isStepping(): boolean {
    return this.stepFromUs < Infinity;
  }

  push(event: NodeEvent, arriving?: Uint8Array): void {
    if (arriving) this.arriving.set(event, arriving);
    this.events.push(event);
    if (!this.isStepping) this.sortEvents();
  }

  suspend(): void {
    this.wake.stop();
  }

  /** The tables must show the events that are deferred, so those go with the request. */
  inspect(): Promise<Detail | undefined> {
    return this.node.inspect(() => {
      const events = this.events.splice(0, this.fromUs === Infinity ? this.deferred : 0);
      this.deferred -= events.length;
      return events;
    });
  }

  /** A node that has a step under way is told when it has answered. */
  end(reason: 'killed' | 'dropped', message: string): void {
    this.ending = [reason, message];
    this.fromUs = Infinity;
    this.wake.stop();
    if (!this.isStepping) this.node.end(reason, message);
  }

  stepIfDue(nowUs: number): Promise<void> | undefined {
    const { events, fromUs, promised } = this;
    if (fromUs >= nowUs || this.isStepping) return undefined;
    this.events = [];
    this.promised = [];
    if (this.arriving.size > 0) this.arriving.clear();
    this.deferred = 0;
    this.quiet = undefined;
    this.stepFromUs = fromUs;
    this.fromUs = Infinity;
    this.wake.stop();
    return this.node.step(events, fromUs, nowUs, promised).then(this.onAnswer, this.onFailure);
  }

  private readonly onAnswer = ({ actions, wakeUs, quiet }: StepAnswer): void => {
    this.stepFromUs = Infinity;
    if (this.ending) return this.node.end(...this.ending);
    for (const action of actions) this.outlet.emit(action);
    this.quiet = quiet;
    if (wakeUs !== null) this.wakeBy(wakeUs);
    this.sortEvents();
  };

  private readonly onFailure = (error: unknown): void => {
    this.stepFromUs = Infinity;
    if (!(error instanceof NodeLost)) throw error;
    if (this.ending) this.node.end(...this.ending);
    else this.onLost(error.message);
  };

  /** Defers the events that the promise covers. The first that it does not cover begins a step. */
  private sortEvents(): void {
    while (this.deferred < this.events.length) {
      const event = this.events[this.deferred]!;
      const { quiet } = this;
      if (event.atUs >= this.fromUs) return;
      if (!quiet || this.deferred === MAX_DEFERRED) return this.begin(event.atUs);
      if (!isQuiet(event, quiet) && !this.deliverAsPromised(event, quiet))
        return this.begin(event.atUs);
      this.deferred++;
      if (event.type === 'sent') this.quiet = { ...quiet, attempts: undefined, failure: false };
      if (quiet.untilUs !== undefined) this.wakeBy(quiet.untilUs);
    }
  }

  /** Returns false if the promise does not cover the event. A timer that is due with it goes first. */
  private deliverAsPromised(event: NodeEvent, { deliveries, untilUs = Infinity }: Quiet): boolean {
    const { atUs } = event;
    // An inspection hands over the deferred events, but only a step confirms their deliveries.
    const hasRoom = this.promised.length < MAX_DEFERRED;
    const bytes = deliveries && hasRoom ? this.arriving.get(event) : undefined;
    if (!bytes || atUs >= untilUs || (this.wake.running && atUs >= this.wake.dueUs)) return false;
    const delivery = { type: 'deliver', atUs, bytes } as const;
    this.promised.push(delivery);
    this.outlet.emit(delivery);
    return true;
  }

  /** The channel may have passed that time while the step was out. */
  private wakeBy(wakeUs: number): void {
    if (wakeUs < this.clock.nowUs) this.begin(wakeUs);
    else if (!this.wake.running || wakeUs < this.wake.dueUs) this.wake.startAt(wakeUs);
  }

  private begin(fromUs: number): void {
    if (fromUs >= this.fromUs) return;
    this.fromUs = fromUs;
    this.lookahead.add(this);
  }
}
