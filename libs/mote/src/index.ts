export type { Address } from '@motebed/ieee802154';
export type { Random } from '@motebed/random';
export { BROADCAST, packetIdOf } from '@motebed/wire';
export type { Direction, LinkInfo, Role, RoutingState, SendStatus, Table } from '@motebed/wire';
export { framePayloadBytes, FRAMINGS } from './framing.js';
export { Mote } from './mote.js';
export * from './params.js';
export * from './protocol.js';
export { protocolFromSource } from './module.js';
