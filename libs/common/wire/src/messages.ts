/** The messages of the radio protocol, exchanged between a node and the channel. */

export const WIRE_VERSION = 1;
/** Revision 2 has the protocols' present defaults, and revision 1 their former values. */
export const RULES_REVISION = 2;

export const LIMITS = {
  messageBytes: 1 << 20,
  actionsPerStep: 10_000,
  /** Of a frame or a delivered payload, on any link layer. */
  frameBytes: 4096,
  /** Of a cause, a counter or a kind of control packet. */
  nameLength: 40,
  /** How many different names of those three kinds, in all, a node may use between restarts. */
  namesPerNode: 64,
  textLength: 2000,
  /** The addresses that a promise leaves out. */
  quietExceptions: 64,
  tables: 16,
  tableColumns: 16,
  tableRows: 256,
} as const;

/** The channel sends every node something at least this often, in wall time. */
export const PING_INTERVAL_MS = 1000;
/** A node that hears nothing for this long assumes that the channel has failed. */
export const CHANNEL_SILENCE_MS = 10_000;

/** The transmit powers that a radio can be set to. */
export const TX_POWER_DBM = { min: -60, max: 30 } as const;

export const BROADCAST = 0xffff;

export type Role = 'sink' | 'router' | 'leaf';
export type Direction = 'upward' | 'downward' | 'peer' | 'broadcast';
export type LogLevel = 'debug' | 'info' | 'warn' | 'error';
export type ParamValue = number | string | boolean;
export type SendStatus = 'ok' | 'no-ack' | 'channel-busy';

export interface ProtocolChoice {
  name: string;
  /** Every parameter, defaults included. Durations are microseconds. */
  params: Record<string, ParamValue>;
  /** The code of a user's own protocol, bundled as one CommonJS module. */
  source?: string;
  /** Only built-in nodes are given one. */
  attack?: AttackChoice;
}

/** How a node misbehaves, and when. */
export interface AttackChoice {
  type: string;
  fromUs: number;
  /** Absent if it lasts to the end of the run. */
  untilUs?: number;
  /** As those of a protocol. */
  params: Record<string, ParamValue>;
}

/** What a node needs to know about its transceiver. */
export interface LinkInfo {
  type: string;
  framing: 'ieee802154' | 'ieee80211';
  /** The longest frame that a node may send, without the FCS, which the radio appends. */
  maxFrameBytes: number;
  /** How many frames the transceiver takes before it has answered the first with `sent`. */
  slots: number;
  /** The length of the node's send queue, frames in the transceiver included. */
  queue: number;
  panId: number;
  channel: number;
}

export interface Table {
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

/** The routing state that a node reports, for results and maps. */
export interface RoutingState {
  parent: number | null;
  rank: number | null;
  /** Entries in its route table. */
  routes: number;
}

export interface RadioSettings {
  channel?: number;
  panId?: number;
  /** The EUI-64, as 16 hexadecimal digits. */
  longAddress?: string;
  shortAddress?: number;
  /** Pass up frames that are addressed to others too. */
  promiscuous?: boolean;
  /** On a `raw` link only: whether the receiver is powered. */
  on?: boolean;
  /** The transmit power in dBm, from -60 to 30, for the frames that begin from now on. */
  txPower?: number;
  /** Weakens the transmitter, so that its frames carry this share of the distance. */
  rangePercent?: number;
}

export type NodeEvent =
  | { type: 'boot'; atUs: number }
  /** The node was frozen until now. Timers that fell due meanwhile fire now. */
  | { type: 'resume'; atUs: number }
  | { type: 'frame'; atUs: number; bytes: Uint8Array; rssiDbm: number; lqi: number }
  | { type: 'sent'; atUs: number; status: SendStatus; attempts: number; ackRssiDbm: number | null }
  | { type: 'payload'; atUs: number; direction: Direction; to: number; bytes: Uint8Array }
  | { type: 'cca'; atUs: number; clear: boolean }
  /** On a `sensing` link: what is on the air. At an `edge` a reception has just begun or failed. */
  | { type: 'carrier'; atUs: number; receiving: boolean; rssiDbm: number | null; edge: boolean }
  /** A line is typed into the node's serial port. */
  | { type: 'serial'; atUs: number; text: string }
  /** The node's button is clicked. */
  | { type: 'press'; atUs: number }
  | { type: 'position'; atUs: number; xM: number; yM: number }
  | { type: 'battery'; atUs: number; remainingJ: number; capacityJ: number };

/** `atUs` is when the node acted. The action takes effect one processing delay later. */
export type NodeAction =
  | {
      type: 'send';
      atUs: number;
      bytes: Uint8Array;
      packet?: number;
      partOf?: number;
      control?: string;
    }
  | { type: 'deliver'; atUs: number; bytes: Uint8Array }
  | { type: 'drop'; atUs: number; packet: number; cause: string }
  | ({ type: 'radio'; atUs: number } & RadioSettings)
  | { type: 'cca'; atUs: number }
  | ({ type: 'state'; atUs: number } & RoutingState)
  | { type: 'count'; atUs: number; name: string }
  | { type: 'measure'; atUs: number; name: string; value: number }
  | { type: 'log'; atUs: number; level: LogLevel; message: string }
  /** A line of the node's serial output. */
  | { type: 'serial'; atUs: number; text: string }
  | { type: 'crash'; atUs: number; message: string };

export type Delivery = Extract<NodeAction, { type: 'deliver' }>;

export interface Hello {
  type: 'hello';
  version: number;
  node: number;
  token?: string;
  implementation?: string;
  /** The node answers `inspect`. */
  inspectable?: boolean;
  /** The revision of its routing protocol's rules that the node follows; 1 if not given. */
  revision?: number;
  /** The node reads steps in the packed form, which only Motebed's own node program is sent. */
  packed?: boolean;
}

/** The answer to `inspect`, which takes no virtual time and must change nothing. */
export interface Detail {
  type: 'detail';
  queued: number;
  tables: Table[];
}

/**
 * A node's promise, which holds until its next step. The events that it covers make the node do no
 * action, and bring no timer forward to before its `wakeUs` or `untilUs`, whichever is earlier. The
 * channel may therefore keep them for that next step.
 */
export interface Quiet {
  /** Covers the next `sent` event if its status is `ok`, after this many attempts at most... */
  attempts?: number;
  /** ...and, if this is given, with an ACK at least this strong. */
  ackRssiDbm?: number;
  /** Covers the next `sent` event if its status is not `ok`. */
  failure?: boolean;
  /** Covers no event from this time on. */
  untilUs?: number;
  /** Covers a broadcast whose payload is as long as these, with each byte from low to high... */
  low?: Uint8Array;
  high?: Uint8Array;
  /** ...unless it is from one of these short addresses. */
  except?: number[];
  /**
   * Covers a frame for this node that holds a whole upward packet, unless that is the first from its
   * source. Its one action for such a frame is to deliver the packet. The channel trusts this only if
   * all nodes run the same built-in protocol.
   */
  deliveries?: boolean;
}

export interface Done {
  type: 'done';
  step: number;
  actions: NodeAction[];
  /** The node's next timer, or null. It is never before the step's `untilUs`. */
  wakeUs: number | null;
  quiet?: Quiet;
}

/** Starts or restarts the node: it clears all its state, and a `boot` event follows. */
export interface Welcome {
  type: 'welcome';
  version: number;
  node: number;
  role: Role;
  /** The number of restarts so far. */
  life: number;
  seed: number;
  sinks: number[];
  nodeCount: number;
  processingDelayUs: number;
  protocol: ProtocolChoice;
  link: LinkInfo;
  firmware?: Firmware;
}

/** A library of Contiki-NG's `cooja` target, which a node runs in place of a protocol. */
export interface Firmware {
  name: string;
  library: Uint8Array;
  /** It starts a random time after each boot, up to this. */
  startDelayUs: number;
}

/** Every event of the node before `untilUs`, in order. The node fires its timers up to there. */
export interface Step {
  type: 'step';
  step: number;
  untilUs: number;
  events: NodeEvent[];
}

export interface Stop {
  type: 'stop';
  /** After `timeout` the node may say hello again, on a new connection. */
  reason: 'finished' | 'killed' | 'refused' | 'dropped' | 'timeout';
  message: string;
}

/** `events` are those that the node's promise had let the channel keep. It handles them first. */
export interface Inspect {
  type: 'inspect';
  events?: NodeEvent[];
}

export type NodeMessage = Hello | Done | Detail;
export type ChannelMessage = Welcome | Step | Stop | Inspect | { type: 'ping' };
