export * from './messages.js';
export { PACKET_ID_BYTES, packetIdOf } from './payload.js';
