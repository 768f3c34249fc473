import { Random } from '@motebed/random';
import type { NodeSpec, Scenario } from '@motebed/scenario';
import { rest, type Mover } from './mover.js';
import { RandomWaypoint } from './random-waypoint.js';

const STILL: Mover = { next: (nowUs, at) => rest(nowUs, Infinity, at) };

export function createMover({ id, mobility }: NodeSpec, { seed, area }: Scenario): Mover {
  switch (mobility.model) {
    case 'static':
      return STILL;
    case 'random-waypoint':
      return new RandomWaypoint(mobility, area, new Random(seed, 'movement', id));
  }
}
