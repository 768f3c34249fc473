/** A scenario after it has been checked: defaults filled in, groups expanded, units in the names. */
import type { LinkInfo, ProtocolChoice, Role } from '@motebed/wire';
import type { Expectation } from './model/expectation.js';
import type { Churn, TimedFault } from './model/fault.js';
import type { Implementation } from './model/implementation.js';
import type { LinkSpec } from './model/link.js';
import type { Area, MobilitySpec, Placement } from './model/movement.js';
import type { RadioSpec } from './model/radio.js';
import type { Traffic } from './model/traffic.js';

export type * from './model/expectation.js';
export type * from './model/fault.js';
export type * from './model/implementation.js';
export type * from './model/link.js';
export type * from './model/movement.js';
export type * from './model/radio.js';
export type * from './model/traffic.js';

export interface NodeSpec {
  id: number;
  /** Which entry of `nodes:` it comes from, counting from 0. */
  group: number;
  role: Role;
  placement: Placement;
  mobility: MobilitySpec;
  protocol: ProtocolChoice;
  implementation: Implementation;
  link: LinkSpec;
  /** What the node is told of `link`. */
  linkInfo: LinkInfo;
  /** The scenario turns GPS on, and the node's protocol asks for it. */
  gps: boolean;
  /** Undefined for a node on mains power. */
  batteryJ: number | undefined;
}

export interface Scenario {
  name: string;
  durationUs: number;
  seed: number;
  /** The protocol of the groups that name none of their own. */
  protocol: ProtocolChoice;
  /** From a node's event to the effect of its actions; also the channel's lookahead. */
  processingDelayUs: number;
  /** A packet that nothing has happened to for this long has met its fate. */
  packetTimeoutUs: number;
  area: Area;
  /** Nodes placed at random are placed again until each has a neighbour. */
  avoidIsolation: boolean;
  radio: RadioSpec;
  /** By ascending id. */
  nodes: NodeSpec[];
  traffic: Traffic;
  /** By time, and then as listed. */
  faults: TimedFault[];
  churn: Churn[];
  expect: Expectation[];
}
