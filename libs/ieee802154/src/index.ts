export * from './address.js';
export * from './frame.js';
export { appendFcs, fcs, FCS_BYTES, hasGoodFcs } from './fcs.js';
