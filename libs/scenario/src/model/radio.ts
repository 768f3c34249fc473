export interface LogDistanceSpec {
  model: 'log-distance';
  exponent: number;
  /** Mean received power at one metre. */
  referenceDbm: number;
  sensitivityDbm: number;
  noiseFloorDbm: number;
  ccaThresholdDbm: number;
  /** A Gaussian, drawn for each transmission and receiver, and clipped at the limit. */
  shadowing: { sigmaDb: number; limitDb: number } | undefined;
}

export interface UnitDiskSpec {
  model: 'unit-disk';
  rangeM: number;
  interferenceRangeM: number;
  /** The chance that a transmission can be received at all. */
  txSuccess: number;
  /** The chance of reception at the edge of the range. */
  rxSuccess: number;
}

export type RadioSpec = LogDistanceSpec | UnitDiskSpec;
