export { Field, Neighbours } from './field.js';
export { createMover } from './models.js';
export type { Leg, Mover } from './mover.js';
export { place } from './placement.js';
export { sampleMovement, type Sample } from './sample.js';
export { spatialIndices } from './spatial-order.js';
export { withinSq } from './range.js';
export { NodeSet } from './node-set.js';
