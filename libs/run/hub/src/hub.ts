import { setTimeout as sleep } from 'node:timers/promises';
import type { RemoteNode } from '@motebed/engine';
import type { NodeSpec } from '@motebed/scenario-model';
import {
  decodeNodeMessage,
  WireError,
  type Hello,
  type NodeMessage,
  type Welcome,
} from '@motebed/wire';
import type { Logger } from 'pino';
import { Admission } from './admission.js';
import { Slot, type SlotServices } from './slot.js';
import type { Supervisor } from './supervisor.js';
import { RouterSocket, type Peer } from './router-socket.js';

export interface HubOptions {
  /** The nodes that run in other processes. */
  nodes: readonly NodeSpec[];
  token: string | undefined;
  supervisor: Supervisor | undefined;
  /** How long a node may take to answer a step, and to join, in wall time. */
  stepTimeoutMs: number;
  joinTimeoutMs: number;
  logger: Logger;
  welcomeFor?: SlotServices['welcomeFor'];
  /** Called when `takeChanges` has something to return, or `waitingFor` has changed. */
  onChange(): void;
  /** Called when a node is lost by its own fault. */
  onCrash?(id: number, reason: string): void;
}

export type SlotChange =
  { type: 'lost'; id: number; reason: string } | { type: 'returned'; id: number };

const TICK_MS = 250;
/** How long the end of a run waits for nodes that a restart policy is bringing back. */
const RESTART_GRACE_MS = 5000;
/** How many ticks a ping has to show that the holder of a contested id has disconnected. */
const CONTEST_TICKS = 2;
const MAX_REFUSALS_LOGGED = 100;

/**
 * The channel's end of the radio protocol. It checks every message from a node, and drops a node
 * that breaks the protocol or misses a deadline.
 */
export class Hub {
  private readonly slots = new Map<number, Slot>();
  private readonly byPeer = new Map<string, Slot>();
  private readonly changed = new Set<Slot>();
  /**
   * Hellos for an id that is in use. Each waits until a ping shows whether the holder is connected.
   */
  private readonly contests = new Map<Slot, { peer: Peer; hello: Hello; ticks: number }>();
  private readonly admission: Admission;
  private readonly socket = new RouterSocket({
    onMessage: (peer, frames) => this.onMessage(peer, frames),
    onUnreachable: (peer) => this.byPeer.get(peer.key)?.markLost('its connection closed'),
  });
  private ticker: NodeJS.Timeout | undefined = undefined;
  private tickedMs = performance.now();
  private refusals = 0;

  constructor(private readonly options: HubOptions) {
    const services: SlotServices = {
      ...options,
      send: (peer, message, packed) => this.socket.send(peer, message, packed),
      removePeer: (peer) => this.byPeer.delete(peer.key),
      onChange: (slot) => {
        this.changed.add(slot);
        options.onChange();
      },
    };
    for (const spec of options.nodes) this.slots.set(spec.id, new Slot(spec, services));
    this.admission = new Admission(this.slots, options.token);
  }

  /** Returns the endpoint that nodes connect to. */
  async listen(endpoint: string): Promise<string> {
    const bound = await this.socket.listen(endpoint);
    this.ticker = setInterval(() => this.tick(), TICK_MS);
    return bound;
  }

  /** The nodes that are expected to join and have not yet. */
  get waitingFor(): number[] {
    return [...this.slots.values()].filter((slot) => slot.awaitsHello).map(({ id }) => id);
  }

  get connected(): number[] {
    return [...this.byPeer.values()].map(({ id }) => id);
  }

  /** The nodes that are not connected and not waited for, with the reasons. */
  get absent(): { id: number; reason: string }[] {
    return [...this.slots.values()].flatMap(({ id, peer, awaitsHello, absenceReason }) =>
      peer || awaitsHello || absenceReason === undefined ? [] : [{ id, reason: absenceReason }],
    );
  }

  issueKey(id: number): string {
    return this.admission.issueKey(id);
  }

  /** False for a node that the channel cannot start. */
  canRestart(id: number): boolean {
    return this.slots.get(id)?.canRestart ?? true;
  }

  /** Boots a node. Returns undefined if the node does not run behind the hub. */
  createNode(welcome: Welcome): RemoteNode | undefined {
    return this.slots.get(welcome.node)?.createNode(welcome);
  }

  /** Called when a node's process has ended without being killed by the supervisor. */
  onExit(id: number, reason: string): void {
    const slot = this.slots.get(id);
    this.admission.revokeKey(id);
    if (slot && (slot.peer || slot.awaitsHello)) slot.markLost(reason);
  }

  /**
   * The nodes that were lost or have reconnected since the last call. Killing a lost node can cause
   * further changes, so call it until it returns none.
   */
  takeChanges(): SlotChange[] {
    const slots = [...this.changed].sort((a, b) => a.id - b.id);
    this.changed.clear();
    return slots.flatMap(({ id, connection, hasReturned }): SlotChange[] => {
      if (connection?.failure !== undefined)
        return [{ type: 'lost', id, reason: connection.failure }];
      return hasReturned ? [{ type: 'returned', id }] : [];
    });
  }

  /** Gives up on every step and hello that is still awaited. */
  abort(): void {
    for (const slot of this.slots.values()) {
      if (slot.connection?.awaitsAnswer || slot.awaitsHello)
        slot.connection?.fail('the run was stopped while waiting for it');
    }
  }

  /** Tells every node that the run is over. */
  async close(): Promise<void> {
    const slots = [...this.slots.values()];
    for (
      let ms = 0;
      ms < RESTART_GRACE_MS && slots.some((slot) => slot.isRestarting);
      ms += TICK_MS
    ) {
      await sleep(TICK_MS);
    }
    clearInterval(this.ticker);
    for (const slot of slots) slot.disconnect('finished', 'the run is over');
    await this.socket.close();
  }

  private onMessage(peer: Peer, frames: Buffer[]): void {
    const slot = this.byPeer.get(peer.key);
    try {
      if (frames.length !== 1)
        throw new WireError(`a message of ${frames.length} ZeroMQ frames, and not one`);
      const message = decodeNodeMessage(frames[0]!);
      if (slot) this.receive(slot, message);
      // Other messages from an unknown peer come from a node that has been dropped, and are
      // ignored.
      else if (message.type === 'hello') this.onHello(peer, message);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      if (slot) slot.markLost(`it sent ${error.message}`, 'dropped');
      else this.refuse(peer, `it sent ${error.message}`);
    }
  }

  private receive(slot: Slot, message: NodeMessage): void {
    if (message.type === 'hello') {
      throw new WireError(
        message.node === slot.id
          ? 'a second hello'
          : `a hello with another node's id, ${message.node}`,
      );
    }
    // A node can be killed while its answer to an inspection is on the way.
    if (slot.awaitsRestart && message.type === 'detail') return;
    if (!slot.connection) throw new WireError(`a "${message.type}" message before its welcome`);
    slot.connection.receive(message);
  }

  private onHello(peer: Peer, hello: Hello, mayContest = true): void {
    const decision = this.admission.decide(hello);
    if ('admit' in decision) {
      const { node, implementation } = hello;
      this.options.logger.debug({ node, implementation }, 'node joined');
      this.byPeer.set(peer.key, decision.admit);
      decision.admit.attach(peer, hello);
      // A busy host starts nodes slowly, so each first join restarts the join timeout of the
      // others.
      if (!decision.admit.connection) for (const slot of this.slots.values()) slot.joinWaitedMs = 0;
    } else if ('refuse' in decision) {
      const reason = `it said hello with ${decision.refuse}`;
      this.refuse(peer, reason);
      if (decision.keyOwner?.awaitsHello) decision.keyOwner.markLost(reason);
    } else if (mayContest && !this.contests.has(decision.contested)) {
      decision.contested.send({ type: 'ping' });
      this.contests.set(decision.contested, { peer, hello, ticks: 0 });
    } else {
      this.refuse(peer, `it said hello with the id ${hello.node}, which another node has`);
    }
  }

  private refuse(peer: Peer, reason: string): void {
    if (this.refusals++ < MAX_REFUSALS_LOGGED)
      this.options.logger.warn(`refused a connection: ${reason}`);
    this.socket.send(peer, { type: 'stop', reason: 'refused', message: reason });
  }

  private tick(): void {
    const wallMs = performance.now() - this.tickedMs;
    this.tickedMs += wallMs;
    for (const slot of this.slots.values()) slot.tick(TICK_MS, wallMs);
    for (const [slot, contest] of this.contests) {
      if (slot.peer && contest.ticks++ < CONTEST_TICKS) continue;
      this.contests.delete(slot);
      this.onHello(contest.peer, contest.hello, false);
    }
  }
}
