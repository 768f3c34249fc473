import { Clock } from '@motebed/clock';
import {
  LIMITS,
  checkAction,
  type Detail,
  packetIdOf,
  type NodeAction,
  type NodeEvent,
  type Quiet,
  type Table,
  type Welcome,
} from '@motebed/wire';
import { FRAMINGS, type Framing, type Unframed } from './framing.js';
import { describeThrown } from './module-stack.js';
import { NodeContext } from './node-context.js';
import { ANY_OUTCOME, type Promising } from './promises.js';
import type { Protocol, ProtocolDefinition } from './protocol.js';

/**
 * Timers and actions allowed within one processing delay. A step spans two of those at most, so a
 * runaway protocol stops at the same point in every mode, and before it breaks the wire's limit.
 */
const WORK_LIMIT = 4000;

/** In-process, the receivers of a frame come one after another, and the first decodes for all. */
const lastDecoded: { bytes?: Uint8Array; frame?: Unframed } = {};

/** Where a node's actions go. */
export interface Outlet {
  emit(action: NodeAction): void;
}

/**
 * Runs a protocol on events from the channel, from one boot until the node stops. Timers that are
 * due at the time of an event fire before it. If the protocol throws, the node emits a `crash`
 * action and then does nothing.
 *
 * It is the node's clock too, because in a large network each further object that an event reads costs
 * a cache miss.
 */
export class Mote extends Clock {
  private readonly context: NodeContext;
  private readonly framing: Framing;
  /** A user's protocol has its actions checked and gets its own copy of each frame, even in-process. */
  private readonly isUserProtocol: boolean;
  private protocol: (Protocol & Promising) | undefined = undefined;
  private crashed = false;
  private inspecting = false;
  private work = 0;
  private workResetUs = 0;
  private readonly processingDelayUs: number;

  constructor(
    private readonly definition: ProtocolDefinition,
    private readonly welcome: Welcome,
    private readonly outlet: Outlet,
  ) {
    super();
    this.framing = FRAMINGS[welcome.link.framing];
    this.isUserProtocol = welcome.protocol.source !== undefined;
    this.context = new NodeContext(welcome, this, this);
    this.processingDelayUs = welcome.processingDelayUs;
  }

  /** The context calls this with each action of the protocol. */
  act(action: NodeAction): void {
    if (this.inspecting) return;
    this.countWork();
    this.outlet.emit(this.isUserProtocol ? checkAction(action) : action);
  }

  /** When the next timer is due, or Infinity. */
  get wakeUs(): number {
    return this.crashed ? Infinity : this.nextUs;
  }

  handle(event: NodeEvent): void {
    const { atUs } = event;
    if (event.type === 'frame')
      return void this.receive(atUs, event.bytes, event.rssiDbm, event.lqi);
    if (event.type === 'resume') this.nowUs = atUs;
    if (!this.reach(atUs)) return;
    try {
      this.dispatch(event);
    } catch (error) {
      this.crash(error);
    }
  }

  /** Handles a `frame` event, and returns whether `wakeUs` has changed. */
  receive(atUs: number, bytes: Uint8Array, rssiDbm: number, lqi: number): boolean {
    const { wakeUs } = this;
    try {
      if (this.reach(atUs)) this.passFrame(bytes, rssiDbm, lqi);
    } catch (error) {
      this.crash(error);
    }
    return this.wakeUs !== wakeUs;
  }

  /** Reads the objects that `receive` will need. The result means nothing. */
  prefetch(): number {
    const isBooted = this.protocol?.onFrame !== undefined;
    return this.work + this.context.id + +(this.first === undefined) + +isBooted;
  }

  /** Fires the timers that are due before `untilUs`. */
  advance(untilUs: number): void {
    try {
      while (this.wakeUs < untilUs) {
        this.fireNext();
        this.countWork();
      }
    } catch (error) {
      this.crash(error);
    }
  }

  /** The events that would not make the node act as it is now. */
  promise(): Quiet | undefined {
    const protocol = this.isUserProtocol ? undefined : this.protocol;
    const frame = this.context.queue.lastToSend;
    const outcomes = frame && (frame.onSent ? protocol?.quietOutcomes?.(frame) : ANY_OUTCOME);
    const broadcasts = protocol?.quietBroadcasts?.();
    const deliveries = protocol?.quietDeliveries || undefined;
    if (!outcomes && !broadcasts && !deliveries) return undefined;
    // V8 merges objects by spread only in its slow runtime.
    return {
      attempts: outcomes?.attempts,
      ackRssiDbm: outcomes?.ackRssiDbm,
      failure: outcomes?.failure,
      untilUs: outcomes?.untilUs,
      low: broadcasts?.low,
      high: broadcasts?.high,
      except: broadcasts?.except,
      deliveries,
    };
  }

  inspect(): Detail {
    return { type: 'detail', queued: this.context.queued, tables: this.tables() };
  }

  /** Brings the node to the time of an event. Returns false if it has crashed. */
  private reach(atUs: number): boolean {
    if (this.nextUs <= atUs) this.advance(atUs + 1);
    if (!this.crashed) this.nowUs = atUs;
    return !this.crashed;
  }

  private dispatch(event: Exclude<NodeEvent, { type: 'frame' }>): void {
    const context = this.context;
    switch (event.type) {
      case 'sent':
        // The protocol goes first, so that it can withdraw frames for a link that just broke.
        context.queue.finish()?.onSent?.(event);
        context.queue.feed();
        break;
      case 'payload': {
        const { direction, to, bytes } = event;
        this.protocol?.onPayload({ packet: packetIdOf(bytes), direction, to, bytes });
        break;
      }
      case 'boot':
        this.protocol = this.definition.create(context, this.welcome.protocol.params as never);
        this.protocol.onBoot?.();
        break;
      case 'position':
        context.position = { xM: event.xM, yM: event.yM };
        break;
      case 'battery':
        context.battery = { remainingJ: event.remainingJ, capacityJ: event.capacityJ };
        break;
      case 'resume':
      case 'cca':
      case 'carrier':
      case 'serial':
      case 'press':
        break;
    }
  }

  private passFrame(bytes: Uint8Array, rssiDbm: number, lqi: number): void {
    if (lastDecoded.bytes !== bytes || this.isUserProtocol) {
      lastDecoded.bytes = this.isUserProtocol ? undefined : bytes;
      lastDecoded.frame = this.framing.unwrap(bytes);
    }
    const frame = lastDecoded.frame;
    if (frame?.source === undefined || frame.destination === undefined) {
      this.context.count('malformed');
      return;
    }
    const { source: from, destination: to, payload } = frame;
    this.protocol?.onFrame({ from, to, payload, rssiDbm, lqi });
  }

  /** Inspecting a node must not change the run, even where `inspect` has a bug. */
  private tables(): Table[] {
    this.inspecting = true;
    try {
      return (this.protocol?.inspect?.() ?? [])
        .slice(0, LIMITS.tables)
        .map((table) => ({ ...table, rows: table.rows.slice(0, LIMITS.tableRows) }));
    } catch (error) {
      return [{ title: 'Inspection failed', columns: ['Error'], rows: [[describe(error)]] }];
    } finally {
      this.inspecting = false;
    }
  }

  private countWork(): void {
    const nowUs = this.nowUs;
    if (nowUs >= this.workResetUs) {
      const { processingDelayUs } = this;
      this.workResetUs = nowUs - (nowUs % processingDelayUs) + processingDelayUs;
      this.work = 0;
    }
    if (++this.work > WORK_LIMIT) {
      throw new Error(`endless work: over ${WORK_LIMIT} timers and actions while no time passed`);
    }
  }

  private crash(error: unknown): void {
    this.crashed = true;
    this.outlet.emit({ type: 'crash', atUs: this.nowUs, message: describe(error) });
  }
}

function describe(error: unknown): string {
  return describeThrown(error).slice(0, LIMITS.textLength);
}
