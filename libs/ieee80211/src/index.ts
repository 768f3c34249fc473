export { withRadiotap } from './capture.js';
export * from './frame.js';
