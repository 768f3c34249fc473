export interface Point {
  xM: number;
  yM: number;
}

export interface Area {
  widthM: number;
  heightM: number;
}

/** Given positions, grids, lines and rings are all worked out when the scenario is read. */
export type Placement = { kind: 'fixed'; at: Point } | { kind: 'random' };

export interface RandomWaypointSpec {
  model: 'random-waypoint';
  speedMps: readonly [low: number, high: number];
  /** How often the speed is drawn again on the way; undefined for once a trip. */
  speedEveryUs: number | undefined;
  pauseUs: number;
}

export type MobilitySpec = { model: 'static' } | RandomWaypointSpec;
