import type { Clock } from '@motebed/clock';
import type { AirFrame, Miss } from '@motebed/medium';
import { packetIdOf, type Direction, type SendStatus } from '@motebed/wire';
import type { Observer } from './observer.js';
import { isPayloadOf, type Loss, type Packet } from './packet.js';
import { SinksReached } from './sinks-reached.js';

/** How long a packet that arrived, or a broadcast that is over, stays open for further copies. */
const GRACE_US = 1_000_000;

/** The hops of a broadcast packet are not followed, so all those share one list, which stays empty. */
const NO_HOPS: number[] = [];

class Entry implements Packet {
  delivery: Packet['delivery'] = undefined;
  loss: Loss | undefined = undefined;
  lastUs: number;
  /** The nodes that hold a copy, and have not yet sent or dropped it. */
  readonly holders: number[];
  /** Every node that it has reached, each followed by the hops that it took to get there. */
  readonly visited: number[];

  constructor(
    readonly id: number,
    readonly direction: Direction,
    readonly source: number,
    readonly destination: number,
    readonly bytes: number,
    readonly createdUs: number,
    readonly reachable: boolean,
  ) {
    this.lastUs = createdUs;
    this.holders = [source];
    this.visited = direction === 'broadcast' ? NO_HOPS : [source, 0];
  }

  /** The index of a node's hop count in `visited`, or -1. */
  hopsIndex(node: number): number {
    for (let i = this.visited.length - 2; i >= 0; i -= 2)
      if (this.visited[i] === node) return i + 1;
    return -1;
  }

  hopsAt(node: number): number {
    const index = this.hopsIndex(node);
    return index < 0 ? 0 : this.visited[index]!;
  }

  hold(node: number): void {
    if (!this.holders.includes(node)) this.holders.push(node);
  }

  release(node: number): boolean {
    const index = this.holders.indexOf(node);
    if (index < 0) return false;
    const last = this.holders.pop()!;
    if (last !== node) this.holders[index] = last;
    return true;
  }
}

export type DeliveryVerdict = 'first' | 'again' | 'late' | 'corrupt' | 'misdelivered';

/**
 * Follows every packet from node to node, and gives each exactly one fate: delivered, or lost for a
 * cause. Retries and floods make copies. A packet is delivered if any copy arrives. Otherwise its
 * loss is that of the copy that travelled the most hops.
 */
export class Ledger {
  /**
   * Packets by id, from `firstId` on. The first `settledCount` are settled, and are removed in
   * batches.
   */
  private entries: Entry[] = [];
  private firstId = 1;
  private settledCount = 0;
  /**
   * Packets that a frozen node has held for longer than the timeout, by ascending id. They stay open
   * here, so that they do not keep all later packets in memory.
   */
  private readonly parked = new Map<number, Entry>();
  /** The last payload that passed the check. In-process, many receivers deliver the same array. */
  private verified: Uint8Array | undefined = undefined;
  /** Undefined where there is one sink. */
  private readonly sinksReached: SinksReached | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly timeoutUs: number,
    private readonly isFrozen: (node: number) => boolean,
    private readonly observer: Observer,
    sinkCount = 1,
  ) {
    this.sinksReached = sinkCount > 1 ? new SinksReached() : undefined;
  }

  open(
    direction: Direction,
    source: number,
    destination: number,
    bytes: number,
    reachable: boolean,
  ): Packet {
    const id = this.firstId + this.entries.length;
    const entry = new Entry(id, direction, source, destination, bytes, this.clock.nowUs, reachable);
    this.entries.push(entry);
    this.observer.onGenerated?.(entry);
    return entry;
  }

  /** An open packet. */
  find(id: number): Packet | undefined {
    return this.entry(id);
  }

  offered(id: number, node: number): void {
    this.touch(id)?.hold(node);
  }

  /** A node received a frame that carries a packet. Only the frame's target becomes a holder. */
  received(frame: AirFrame, node: number): void {
    const entry = this.entry(frame.packet);
    if (entry === undefined || entry.direction === 'broadcast') return;
    const isTarget = frame.target === node;
    if (frame.target !== 0 && !isTarget) return;
    const index = entry.hopsIndex(node);
    if (index >= 0 && !isTarget) return;
    const hops = entry.hopsAt(frame.from) + 1;
    if (index >= 0) entry.visited[index] = hops;
    else entry.visited.push(node, hops);
    if (isTarget) entry.hold(node);
    this.observer.onHop?.(entry, frame.from, node, this.clock.nowUs);
  }

  /** The link layer has finished sending a frame that carries a packet. */
  sent(frame: AirFrame, status: SendStatus, atUs = this.clock.nowUs): void {
    const entry = this.touch(frame.packet);
    if (entry === undefined) return;
    entry.release(frame.from);
    if (frame.arrived) return;
    this.recordLoss(
      entry,
      frame.from,
      status === 'ok' ? 'not-heard' : status,
      status === 'channel-busy' ? undefined : frame.miss,
      atUs,
    );
  }

  dropped(id: number, node: number, cause: string): void {
    const entry = this.touch(id);
    if (entry === undefined) return;
    entry.release(node);
    // If the node drops the packet after a failed frame, keep what the medium recorded of that
    // failure.
    const { loss } = entry;
    this.recordLoss(entry, node, cause, loss?.node === node ? loss.detail : undefined);
  }

  nodeDown(node: number): void {
    for (const entry of this.openEntries())
      if (entry.release(node)) this.recordLoss(entry, node, 'node-down', undefined);
  }

  /** Restarts the timeout of the packets that a thawed node holds. */
  nodeThawed(node: number): void {
    for (const entry of this.openEntries())
      if (entry.holders.includes(node)) entry.lastUs = this.clock.nowUs;
  }

  /** Checks what a node delivers: the right bytes, at the right place. */
  delivered(payload: Uint8Array, node: number, isSink: boolean): DeliveryVerdict {
    const id = packetIdOf(payload);
    if (isSink && this.reachesFurtherSink(id, payload, node)) return 'again';
    const entry = this.entry(id);
    if (entry === undefined)
      return id > 0 && id < this.firstId + this.settledCount ? 'late' : 'corrupt';
    if (this.verified !== payload) {
      if (!isPayloadOf(entry, payload)) return this.rejectDelivery(entry, node, 'corrupt');
      this.verified = payload;
    }
    const { direction } = entry;
    const isDestination =
      direction === 'broadcast'
        ? node !== entry.source
        : direction === 'upward'
          ? isSink
          : node === entry.destination;
    if (!isDestination) return this.rejectDelivery(entry, node, 'misdelivered');
    if (entry.delivery) return 'again';
    this.recordDelivery(entry, node);
    return 'first';
  }

  /** A packet has reached a destination that does not report it. */
  seenToArrive(id: number, node: number): void {
    const entry = this.entry(id);
    if (entry && !entry.delivery) this.recordDelivery(entry, node);
  }

  private recordDelivery(entry: Entry, node: number): void {
    const { direction } = entry;
    entry.lastUs = this.clock.nowUs;
    entry.loss = undefined;
    entry.delivery = {
      node,
      atUs: entry.lastUs,
      hops: direction === 'broadcast' ? 1 : entry.hopsAt(node),
    };
    if (direction === 'upward') this.sinksReached?.open(entry, node);
    this.observer.onDelivered?.(entry);
  }

  /** Makes fates final, oldest packet first, up to the first packet whose fate can still change. */
  settle(): void {
    this.sinksReached?.forgetBefore(this.clock.nowUs - this.timeoutUs);
    for (const entry of this.parked.values()) {
      if (!this.isFinal(entry)) continue;
      this.parked.delete(entry.id);
      this.observer.onSettled?.(this.fateOf(entry));
    }
    for (; this.settledCount < this.entries.length; this.settledCount++) {
      const entry = this.entries[this.settledCount]!;
      if (this.isFinal(entry)) this.observer.onSettled?.(this.fateOf(entry));
      else if (this.isStuck(entry)) this.parked.set(entry.id, entry);
      else break;
    }
    if (this.settledCount * 2 >= this.entries.length) {
      this.entries = this.entries.slice(this.settledCount);
      this.firstId += this.settledCount;
      this.settledCount = 0;
    }
  }

  /** The open packets, each with the fate that it would have if the run ended now. */
  *unsettled(): Generator<Packet> {
    for (const entry of this.openEntries()) yield this.fateOf(entry);
  }

  private openEntries(): Entry[] {
    return [...this.parked.values()].concat(this.entries.slice(this.settledCount));
  }

  private entry(id: number): Entry | undefined {
    const index = id - this.firstId;
    return index >= this.settledCount && index < this.entries.length
      ? this.entries[index]
      : this.parked.get(id);
  }

  private touch(id: number): Entry | undefined {
    const entry = this.entry(id);
    if (entry === undefined || entry.delivery) return undefined;
    entry.lastUs = this.clock.nowUs;
    return entry;
  }

  /** Records the arrival, if it is the first at this sink of a packet that another sink has. */
  private reachesFurtherSink(id: number, payload: Uint8Array, sink: number): boolean {
    const packet = this.sinksReached?.awaitedAt(id, sink);
    if (packet === undefined || !isPayloadOf(packet, payload)) return false;
    const { nowUs } = this.clock;
    if (nowUs - packet.delivery!.atUs > this.timeoutUs) return false;
    this.sinksReached!.add(id, sink);
    this.observer.onFurtherSink?.(packet, sink, nowUs);
    return true;
  }

  private rejectDelivery(
    entry: Entry,
    node: number,
    verdict: 'corrupt' | 'misdelivered',
  ): DeliveryVerdict {
    this.dropped(entry.id, node, verdict);
    return verdict;
  }

  private recordLoss(
    entry: Entry,
    node: number,
    cause: string,
    detail: Miss | undefined,
    atUs = this.clock.nowUs,
  ): void {
    const hops = entry.hopsAt(node);
    if (entry.delivery || (entry.loss && entry.loss.hops > hops)) return;
    entry.loss = { cause, detail, node, atUs, hops };
    this.observer.onLoss?.(entry);
  }

  private isFinal(entry: Entry): boolean {
    const idleUs = this.clock.nowUs - entry.lastUs;
    if (entry.delivery || (entry.direction === 'broadcast' && entry.holders.length === 0))
      return idleUs >= GRACE_US;
    return idleUs >= this.timeoutUs && !entry.holders.some(this.isFrozen);
  }

  private isStuck({ delivery, lastUs, holders }: Entry): boolean {
    return !delivery && this.clock.nowUs - lastUs >= this.timeoutUs && holders.some(this.isFrozen);
  }

  private fateOf(entry: Entry): Packet {
    if (entry.delivery) return entry;
    const { holders, loss, lastUs } = entry;
    if (loss && holders.length === 0) return entry;
    const node = holders.reduce(
      (a, b) => (entry.hopsAt(b) > entry.hopsAt(a) ? b : a),
      holders[0] ?? entry.source,
    );
    const hops = entry.hopsAt(node);
    const timedOut = this.isFinal(entry);
    // A node may discard a duplicate without reporting it, so a recorded loss that is at least as
    // far along stands.
    if (timedOut && loss && loss.hops >= hops) return entry;
    const cause = timedOut ? 'unaccounted' : 'in-flight';
    return { ...entry, loss: { cause, detail: undefined, node, atUs: lastUs, hops } };
  }
}
