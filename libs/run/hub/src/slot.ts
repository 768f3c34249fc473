import { isOwnProgram, type NodeSpec } from '@motebed/scenario-model';
import {
  PING_INTERVAL_MS,
  type ChannelMessage,
  type Hello,
  type Stop,
  type Welcome,
} from '@motebed/wire';
import { NodeConnection, type ConnectionOwner } from './node-connection.js';
import type { Supervisor } from './supervisor.js';
import type { Peer } from './router-socket.js';

/**
 * A node that has been dropped or has timed out this often may not rejoin. Otherwise it could stall
 * the run without end.
 */
const MAX_OFFENCES = 3;
/** Restart policies wait longer after each exit: Docker up to one minute, and Kubernetes up to five. */
const RESTART_POLICY_TIMEOUT_MS = 330_000;

export interface SlotServices {
  readonly supervisor: Supervisor | undefined;
  readonly stepTimeoutMs: number;
  readonly joinTimeoutMs: number;
  send(peer: Peer, message: ChannelMessage, packed: boolean): void;
  /** Further messages from this peer are no longer passed to the slot. */
  removePeer(peer: Peer): void;
  /** Adapts a welcome to the revision of its protocol's rules that the node says it follows. */
  readonly welcomeFor?: (welcome: Welcome, revision: number | undefined) => Welcome;
  /** The node was lost or has come back. */
  onChange(slot: Slot): void;
  onCrash?(id: number, reason: string): void;
}

/**
 * The hub's record of one remote node. `peer` is set while its process is connected, and
 * `connection` while it is booted in the simulation. Either can be set without the other.
 */
export class Slot implements ConnectionOwner {
  readonly id: number;
  readonly isOpen: boolean;
  peer: Peer | undefined = undefined;
  inspectable = false;
  private revision: number | undefined = undefined;
  private packed = false;
  connection: NodeConnection | undefined = undefined;
  /** Whether the node is expected to join, and how long the hub has waited for that. */
  awaitsHello = true;
  joinWaitedMs = 0;
  /**
   * Why the node failed to join or was lost. A first boot without a peer fails with this reason.
   */
  absenceReason: string | undefined = undefined;
  /**
   * A fault killed a node that the channel can neither kill nor start. It stays down until the run
   * restarts it, even if a new process joins.
   */
  awaitsRestart = false;
  /** It was told to start afresh, and has not joined again yet. */
  isRestarting = false;
  /**
   * Set while the process of a killed node is still connected. That process is told of the kill
   * only when the node restarts. If it exited sooner, its restart policy could bring it back after
   * the channel has gone, and nobody would tell it that the run is over.
   */
  private killMessage: string | undefined = undefined;
  private readonly isOwnProgram: boolean;
  private readonly runsUsersCode: boolean;
  private offences = 0;
  private sinceSendMs = 0;

  constructor(
    spec: NodeSpec,
    private readonly services: SlotServices,
  ) {
    this.id = spec.id;
    this.isOpen = spec.implementation.kind === 'open';
    this.isOwnProgram = isOwnProgram(spec.implementation);
    this.runsUsersCode =
      spec.implementation.kind !== 'builtin' || spec.protocol.source !== undefined;
  }

  get isSupervised(): boolean {
    return this.services.supervisor?.controls(this.id) ?? false;
  }

  get isBanned(): boolean {
    return this.offences >= MAX_OFFENCES;
  }

  /** It has reconnected, and boots when the run restarts it. */
  get hasReturned(): boolean {
    return this.peer !== undefined && this.connection === undefined && !this.awaitsRestart;
  }

  get canRestart(): boolean {
    if (this.isBanned) return false;
    return this.isSupervised || this.awaitsRestart || (this.peer !== undefined && !this.isOpen);
  }

  createNode(welcome: Welcome): NodeConnection {
    const connection = (this.connection = new NodeConnection(welcome, this));
    if (this.killMessage !== undefined) {
      this.disconnect('killed', this.killMessage);
      this.isRestarting = true;
    }
    if (this.peer) {
      connection.begin();
    } else if (welcome.life === 0) {
      connection.fail(this.absenceReason ?? 'it had not joined');
    } else if (this.canRestart) {
      this.awaitsHello = true;
      this.joinWaitedMs = 0;
      if (this.isSupervised) this.services.supervisor!.start(this.id);
    } else {
      connection.fail('the channel cannot start it; it boots when it is started from outside');
    }
    this.awaitsRestart = false;
    return connection;
  }

  attach(peer: Peer, { inspectable = false, revision, packed = false }: Hello): void {
    this.peer = peer;
    this.inspectable = inspectable;
    this.revision = revision;
    // A user's program may stand between the channel and a built-in node, and pass its hello on.
    this.packed = packed && this.isOwnProgram;
    this.isRestarting = false;
    this.awaitsHello = false;
    if (this.connection && this.connection.failure === undefined) this.connection.begin();
    else this.send({ type: 'ping' });
    this.services.onChange(this);
  }

  send(message: ChannelMessage): void {
    this.sinceSendMs = 0;
    if (!this.peer) return;
    const adapted =
      message.type === 'welcome' && this.services.welcomeFor?.(message, this.revision);
    this.services.send(this.peer, adapted || message, this.packed);
  }

  onEnded(reason: 'killed' | 'dropped', message: string): void {
    const wasLost = this.connection?.failure !== undefined;
    this.connection = undefined;
    if (wasLost) return this.services.onChange(this);
    this.awaitsHello = false;
    if (reason === 'killed' && this.isSupervised) {
      this.services.supervisor!.kill(this.id);
      this.detach();
    } else if (reason === 'killed' && !this.isOpen) {
      this.awaitsRestart = true;
      if (this.peer) this.killMessage = message;
    } else {
      this.disconnect(reason, message);
    }
  }

  /**
   * Records that the node has failed. With `stop`, it is sent a stop message and charged an
   * offence.
   */
  markLost(reason: string, stop?: 'dropped' | 'timeout'): void {
    if (stop) this.offences++;
    if (stop === 'dropped') this.services.onCrash?.(this.id, reason);
    if (stop) this.disconnect(stop, reason);
    else this.detach();
    this.awaitsHello = false;
    this.isRestarting = false;
    this.absenceReason = reason;
    this.connection?.fail(reason);
    this.services.onChange(this);
  }

  disconnect(reason: Stop['reason'], message: string): void {
    this.send({ type: 'stop', reason, message });
    this.detach();
  }

  /** Timeouts count ticks, not wall time, so that no node times out because the channel stalled. */
  tick(elapsedMs: number, wallMs: number): void {
    const { stepTimeoutMs } = this.services;
    const joinTimeoutMs = Math.max(
      this.services.joinTimeoutMs,
      this.isRestarting ? RESTART_POLICY_TIMEOUT_MS : 0,
    );
    if (this.connection?.awaitsAnswer && (this.connection.waitedMs += elapsedMs) > stepTimeoutMs) {
      this.timeOut(`it did not answer a step within ${stepTimeoutMs / 1000} s`, 'timeout');
    } else if (
      this.awaitsHello &&
      !this.isOpen &&
      (this.joinWaitedMs += elapsedMs) > joinTimeoutMs
    ) {
      this.timeOut(`it sent no valid hello within ${joinTimeoutMs / 1000} s`);
    } else if (this.peer && (this.sinceSendMs += wallMs) >= PING_INTERVAL_MS - elapsedMs) {
      // Pings follow wall time, because a node exits when it has heard nothing for too long.
      this.send({ type: 'ping' });
    }
  }

  /** A process that hangs cannot act on a stop message, so it is killed where that is possible. */
  private timeOut(reason: string, stop?: 'timeout'): void {
    this.markLost(reason, stop);
    if (!this.isSupervised) return;
    this.services.supervisor!.kill(this.id);
    // A built-in protocol that falls silent has been paused from outside, which is a fault to test.
    if (this.runsUsersCode) this.services.onCrash?.(this.id, reason);
  }

  private detach(): void {
    if (this.peer) this.services.removePeer(this.peer);
    this.peer = undefined;
    this.killMessage = undefined;
  }
}
