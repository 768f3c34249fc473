/** For unit tests of protocols: one real node, with the test in the place of the channel. */
import { Writer } from '@motebed/bytes';
import type { Address } from '@motebed/frames';
import {
  BROADCAST,
  PACKET_ID_BYTES,
  WIRE_VERSION,
  type Direction,
  type LinkInfo,
  type NodeAction,
  type NodeEvent,
  type ParamValue,
  type Role,
  type RoutingState,
  type SendStatus,
  type Table,
  type Welcome,
} from '@motebed/wire';
import { FRAMINGS } from './framing.js';
import { Mote } from './mote.js';
import { resolveParams } from './params.js';
import type { ProtocolDefinition } from './protocol.js';

export interface RigOptions {
  id?: number;
  role?: Role;
  sinks?: number[];
  seed?: number;
  /** As a scenario writes them. */
  params?: Record<string, ParamValue>;
  link?: Partial<LinkInfo>;
  /** Readings that come before the boot. */
  before?: NodeEvent[];
}

export interface SentFrame {
  atUs: number;
  to: Address;
  from: Address;
  payload: Uint8Array;
  packet: number | undefined;
  control: string | undefined;
}

/** How the link answers a frame. */
export interface LinkAnswer {
  status: SendStatus;
  ackRssiDbm?: number;
}

const LINK: LinkInfo = {
  type: 'csma',
  framing: 'ieee802154',
  maxFrameBytes: 125,
  slots: 1,
  queue: 16,
  panId: 0xabcd,
  channel: 26,
};

/** A payload that begins with a packet id. */
export function payloadBytes(packet: number, length = 30): Uint8Array {
  return new Writer()
    .u32(packet)
    .zeros(length - PACKET_ID_BYTES)
    .take();
}

/** What the channel would tell such a node at its first boot. */
export function welcomeFor(definition: ProtocolDefinition, options: RigOptions): Welcome {
  const { role = 'router', id = role === 'sink' ? 1 : 9, sinks = [1], seed = 1, params } = options;
  return {
    type: 'welcome',
    version: WIRE_VERSION,
    node: id,
    role,
    life: 0,
    seed,
    sinks,
    nodeCount: 100,
    processingDelayUs: 1000,
    protocol: { name: definition.name, params: resolveParams(definition.params, params) },
    link: { ...LINK, ...options.link },
  };
}

/** It boots at time zero. A crash of the protocol throws. */
export class Rig {
  nowUs = 0;
  sent: SentFrame[] = [];
  readonly delivered: Uint8Array[] = [];
  readonly dropped: { packet: number; cause: string }[] = [];
  readonly counted: string[] = [];
  readonly measured: { name: string; value: number }[] = [];
  state: RoutingState = { parent: null, rank: null, routes: 0 };
  /** How the link answers each frame, at once. Undefined leaves it waiting until the next `advance`. */
  answer: (frame: SentFrame) => LinkAnswer | undefined = () => ({ status: 'ok' });
  readonly id: number;
  private readonly link: LinkInfo;
  private readonly mote: Mote;
  private readonly unanswered: SentFrame[] = [];
  private crash: string | undefined = undefined;

  constructor(definition: ProtocolDefinition, options: RigOptions = {}) {
    const welcome = welcomeFor(definition, options);
    this.id = welcome.node;
    this.link = welcome.link;
    this.mote = new Mote(definition, welcome, { emit: (action) => this.take(action) });
    for (const event of options.before ?? []) this.tell(event);
    this.tell({ type: 'boot', atUs: 0 });
  }

  receive(
    from: Address,
    payload: Uint8Array,
    {
      to = this.id,
      rssiDbm = -60,
      lqi = 255,
    }: { to?: Address; rssiDbm?: number; lqi?: number } = {},
  ): void {
    const bytes = FRAMINGS[this.link.framing].wrap(to, from, payload, 0, this.link.panId);
    this.tell({ type: 'frame', atUs: this.nowUs, bytes, rssiDbm, lqi });
  }

  hear(from: Address, payload: Uint8Array, rssiDbm = -60): void {
    this.receive(from, payload, { to: BROADCAST, rssiDbm });
  }

  /** Gives the node a packet from its application to send. */
  offer(direction: Direction, to: number, packet: number, length?: number): void {
    this.tell({
      type: 'payload',
      atUs: this.nowUs,
      direction,
      to,
      bytes: payloadBytes(packet, length),
    });
  }

  tell(event: NodeEvent): void {
    this.mote.handle(event);
    this.advance(0);
  }

  /** Lets time pass, and fires the timers up to and at its end. */
  advance(forUs: number): void {
    const endUs = this.nowUs + forUs;
    for (this.answerFrames(); this.mote.wakeUs <= endUs; this.answerFrames()) {
      this.nowUs = this.mote.wakeUs;
      this.mote.advance(this.nowUs + 1);
    }
    this.nowUs = endUs;
    if (this.crash !== undefined) throw new Error(`the protocol crashed: ${this.crash}`);
  }

  /** The frames since the last call. */
  takeSent(): SentFrame[] {
    return this.sent.splice(0);
  }

  tables(): Table[] {
    return this.mote.inspect().tables;
  }

  private answerFrames(): void {
    for (let frame = this.unanswered[0]; frame; frame = this.unanswered[0]) {
      const answer = this.answer(frame);
      if (!answer) return;
      this.unanswered.shift();
      const { status, ackRssiDbm = status === 'ok' && frame.to !== BROADCAST ? -60 : null } =
        answer;
      const attempts = { ok: 1, 'no-ack': 4, 'channel-busy': 0 }[status];
      this.mote.handle({ type: 'sent', atUs: this.nowUs, status, attempts, ackRssiDbm });
    }
  }

  private take(action: NodeAction): void {
    if (action.type === 'send') {
      const { atUs, packet, control } = action;
      const { source, destination, payload } = FRAMINGS[this.link.framing].unwrap(action.bytes)!;
      const frame = { atUs, to: destination!, from: source!, payload, packet, control };
      this.sent.push(frame);
      this.unanswered.push(frame);
    }
    if (action.type === 'deliver') this.delivered.push(action.bytes);
    if (action.type === 'drop') this.dropped.push({ packet: action.packet, cause: action.cause });
    if (action.type === 'count') this.counted.push(action.name);
    if (action.type === 'measure') this.measured.push({ name: action.name, value: action.value });
    if (action.type === 'state')
      this.state = { parent: action.parent, rank: action.rank, routes: action.routes };
    if (action.type === 'crash') this.crash = action.message;
  }
}
