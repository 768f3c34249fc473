import type { AirFrame } from './transmission.js';

export interface FrameReceiver {
  onReceived(frame: AirFrame, rssiDbm: number, lqi: number): void;
  /** Reads what `onReceived` will need, so that it is in the processor's cache. The result means nothing. */
  prefetch?(): number;
}

/** The link layer, as its radio sees it. */
export interface RadioListener extends FrameReceiver {
  /** Whether the link layer would use this frame. The medium computes reception only for those. */
  wants(frame: AirFrame): boolean;
  /** The radio's own frame has left, and it listens again. */
  onTransmitted(frame: AirFrame): void;
  /** It has locked on to a frame that begins. Called after the radio's `reportLocks`. */
  onLocked?(): void;
  /** A frame that it wanted has ended with errors. */
  onCorrupted?(): void;
  /**
   * A frame has begun that the radio may sense. Called while it is in the medium's
   * `carrierSensers`.
   */
  onCarrier?(endUs: number): void;
  /** The radio's times are about to be read. A dormant link layer brings them up to date. */
  catchUp?(): void;
}
