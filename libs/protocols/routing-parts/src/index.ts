/** Parts that several protocols are built from. */
export * from './codec.js';
export { broadcastAfterJitter } from './jitter.js';
export { Queries, QUERY_FORMAT, REPORT_PARAMS } from './queries.js';
export { RateLimit } from './rate-limit.js';
export { Seen } from './seen.js';
export { isNewer16, isNewer32 } from './serial.js';
export { WaitingRoom } from './waiting-room.js';
