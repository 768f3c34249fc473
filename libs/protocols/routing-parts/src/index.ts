/** Parts that several protocols are built from. */
export * from './codec.js';
export { broadcastAfterJitter } from './jitter.js';
export { RateLimit } from './rate-limit.js';
export { Seen } from './seen.js';
export { isNewer16, isNewer32 } from './serial.js';
export { WaitingRoom } from './waiting-room.js';
