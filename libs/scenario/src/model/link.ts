/** Unslotted CSMA/CA of IEEE 802.15.4, with the radio always on. */
export interface CsmaSpec {
  type: 'csma';
  minBe: number;
  maxBe: number;
  maxBackoffs: number;
  maxRetries: number;
}

/** No CSMA, no ACK and no filter, for nodes that bring their own MAC. */
export interface RawSpec {
  type: 'raw';
}

export type LinkSpec = CsmaSpec | RawSpec;
