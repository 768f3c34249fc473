import type { Clock } from '@motebed/clock';
import type { Address } from '@motebed/frames';
import { Random } from '@motebed/random';
import {
  checkAction,
  LIMITS,
  type LinkInfo,
  type LogLevel,
  type NodeAction,
  type Role,
  type RoutingState,
  type Welcome,
} from '@motebed/wire';
import type { Context, DropCause, OutgoingFrame, ProtocolTimer } from './protocol.js';
import { SendQueue } from './send-queue.js';

/** Turns a protocol's calls into actions. A node gets a new context at each boot. */
export class NodeContext implements Context {
  readonly id: number;
  readonly role: Role;
  readonly sinks: readonly number[];
  readonly link: LinkInfo;
  readonly random: Random;
  position: Context['position'] = undefined;
  battery: Context['battery'] = undefined;
  readonly queue: SendQueue;
  private state: RoutingState = { parent: null, rank: null, routes: 0 };

  constructor(
    { node, role, sinks, link, seed, life }: Welcome,
    private readonly clock: Clock,
    private readonly mote: { act(action: NodeAction): void },
  ) {
    this.id = node;
    this.role = role;
    this.sinks = sinks;
    this.link = link;
    this.random = new Random(seed, 'protocol', node, life);
    const firstSequence = new Random(seed, 'sequence', node, life).below(4096);
    this.queue = new SendQueue(node, link, firstSequence, (bytes, frame) => {
      const [packet, partOf] = [frame.packet || undefined, frame.partOf || undefined];
      mote.act({ type: 'send', atUs: this.nowUs, bytes, packet, partOf, control: frame.control });
    });
  }

  get nowUs(): number {
    return this.clock.nowUs;
  }

  get queued(): number {
    return this.queue.length;
  }

  maxPayloadBytes(to: Address, longSource?: boolean): number {
    return this.queue.maxPayloadBytes(to, longSource);
  }

  send(frame: OutgoingFrame): boolean {
    const refusal = this.queue.add(frame);
    if (refusal === undefined) this.queue.feed();
    else if (frame.packet) this.drop(frame.packet, refusal);
    else this.count(`frames-${refusal}`);
    return refusal === undefined;
  }

  withdraw(matches: (frame: OutgoingFrame) => boolean): OutgoingFrame[] {
    return this.queue.withdraw(matches);
  }

  deliver(bytes: Uint8Array): void {
    this.mote.act({ type: 'deliver', atUs: this.nowUs, bytes });
  }

  drop(packet: number, cause: DropCause): void {
    if (packet) this.mote.act({ type: 'drop', atUs: this.nowUs, packet, cause });
  }

  timer(callback: () => void): ProtocolTimer {
    return this.clock.timer(callback);
  }

  after(delayUs: number, callback: () => void): ProtocolTimer {
    const timer = this.clock.timer(callback);
    timer.start(delayUs);
    return timer;
  }

  report(change: Partial<RoutingState>): void {
    const old = this.state;
    const { parent = old.parent, rank = old.rank, routes = old.routes } = change;
    if (parent === old.parent && rank === old.rank && routes === old.routes) return;
    this.state = { parent, rank, routes };
    this.mote.act({ type: 'state', atUs: this.nowUs, parent, rank, routes });
  }

  count(name: string): void {
    this.mote.act({ type: 'count', atUs: this.nowUs, name });
  }

  measure(name: string, value: number): void {
    // Checked here as the channel would, so that a bad value fails alike in every mode.
    this.mote.act(checkAction({ type: 'measure', atUs: this.nowUs, name, value }));
  }

  log(level: LogLevel, message: string): void {
    this.mote.act({
      type: 'log',
      atUs: this.nowUs,
      level,
      message: message.slice(0, LIMITS.textLength),
    });
  }

  configureRadio({
    channel,
    promiscuous,
    longAddress,
    txPower,
  }: Parameters<Context['configureRadio']>[0]): void {
    this.mote.act(
      checkAction({ type: 'radio', atUs: this.nowUs, channel, promiscuous, longAddress, txPower }),
    );
    if (longAddress !== undefined) this.queue.longAddress = BigInt(`0x${longAddress}`);
  }
}
