export * from './messages.js';
export { PACKET_ID_BYTES, packetIdOf } from './payload.js';
export {
  checkAction,
  checkNodeMessage,
  checkStepAnswer,
  WireError,
  withoutPromised,
} from './check.js';
export { decodeChannelMessage, decodeNodeMessage, encodeMessage } from './codec.js';
export { isPacked } from './packed.js';
export { isQuiet } from './quiet.js';
export { newSecret, sameSecret, tokenFrom } from './token.js';
