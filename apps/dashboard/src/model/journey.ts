import type { Direction, Point } from '@motebed/trace';

export interface Hop {
  from: number;
  to: number;
  atUs: number;
  /** Where the two were at that time. */
  start: Point;
  end: Point;
  /** The hop that brought this copy to `from`. */
  before: Hop | undefined;
  /** How many hops came before it. */
  depth: number;
}

export interface Ending {
  node: number;
  atUs: number;
  place: Point;
  /** Undefined for an arrival. A loss may yet give way to another copy's arrival. */
  loss?: { cause: string; air: string | null };
}

/** A packet, as far as it has come. */
export interface Journey {
  id: number;
  direction: Direction;
  source: number;
  destination: number;
  reachable: boolean;
  createdUs: number;
  lastUs: number;
  origin: Point;
  hops: Hop[];
  ending: Ending | undefined;
}

/** The hops of the copy that arrived, was lost, or was heard of last. */
export function routeOf({ hops, ending }: Journey): Hop[] {
  const route: Hop[] = [];
  let hop = ending
    ? hops.findLast(({ to, atUs }) => to === ending.node && atUs <= ending.atUs)
    : hops.at(-1);
  for (; hop; hop = hop.before) route.push(hop);
  return route.reverse();
}
