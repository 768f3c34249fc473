import type { Point } from '@motebed/scenario-model';
import { FEW_NODES } from './grid.js';

/**
 * Numbers the points from 0, along strips of this width. Points that are near each other then have
 * their entries near each other in any array, where the processor finds them together. A few points keep
 * their order, so that the receivers of a frame act in the order in which their actions are queued.
 */
export function spatialIndices(points: readonly Point[], stripM: number): number[] {
  if (points.length <= FEW_NODES) return [...points.keys()];
  const strip = ({ yM }: Point): number => Math.floor(yM / stripM);
  const order = points
    .map((_, position) => position)
    .sort((a, b) => strip(points[a]!) - strip(points[b]!) || points[a]!.xM - points[b]!.xM);
  const indices = points.map(() => 0);
  order.forEach((position, index) => (indices[position] = index));
  return indices;
}
