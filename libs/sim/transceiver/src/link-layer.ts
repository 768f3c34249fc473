import type { Clock } from '@motebed/clock';
import type { MacHeader } from '@motebed/frames';
import type { AirFrame, FrameReceiver, Medium, Modulation, Radio } from '@motebed/medium';
import type { Random } from '@motebed/random';
import type { SendStatus } from '@motebed/wire';
import type { AddressFilter } from './address-filter.js';

/** The node, as its link layer sees it. */
export interface LinkHost extends FrameReceiver {
  /** Answers each `send`, in order. */
  onSent(frame: AirFrame, status: SendStatus, attempts: number, ackRssiDbm: number | null): void;
  onCca(clear: boolean): void;
  /** A reception has begun, or has failed. Only a link with a `carrier` calls it. */
  onCarrierEdge?(): void;
}

/** What is on the air at a radio. */
export interface Carrier {
  /** It has locked on to a frame. */
  readonly receiving: boolean;
  /** Null on a silent channel. */
  readonly rssiDbm: number | null;
}

export interface LinkParts {
  readonly clock: Clock;
  readonly medium: Medium;
  readonly radio: Radio;
  readonly filter: AddressFilter;
  readonly random: Random;
  readonly host: LinkHost;
}

/**
 * A link layer lasts from a boot of its node until the node goes down. Creating it turns the radio
 * on.
 */
export interface LinkLayer {
  /** It is never given more frames at once than its `LinkInfo.slots`. */
  send(frame: AirFrame): void;
  /** Starts a clear channel assessment, on link layers that leave that to the node. */
  assessChannel?(): void;
  /** Powers the receiver, on link layers that leave that to the node. */
  setOn?(on: boolean): void;
  /** Reads the air at once, on link layers that report it to the node. */
  carrier?(): Carrier;
  /** The address filter has new settings. */
  onFilterChanged?(): void;
  /** Stops its timers. It is not used again. */
  stop(): void;
}

export interface LinkType {
  readonly modulation: Modulation;
  /** It tells the medium's `silence` before it sends. */
  readonly announces?: boolean;
  /** How its frames are written to a capture. */
  readonly capture: { readonly linkType: number; appendFcs(frame: Uint8Array): Uint8Array };
  readHeader(bytes: Uint8Array): MacHeader | undefined;
  create(parts: LinkParts): LinkLayer;
}
