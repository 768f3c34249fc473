import { LIMITS, type Quiet } from '@motebed/wire';
import type { OutgoingFrame } from './protocol.js';

/** The outcomes of a frame that a promise covers, and how long it holds. */
export type QuietOutcomes = Required<Pick<Quiet, 'attempts'>> &
  Pick<Quiet, 'ackRssiDbm' | 'failure' | 'untilUs'>;
export type QuietBroadcasts = Required<Pick<Quiet, 'low' | 'high'>> & Pick<Quiet, 'except'>;

export const MAX_EXCEPTIONS = LIMITS.quietExceptions;
/** Covers every `ok`: no link layer makes more attempts. */
export const ANY_SUCCESS: QuietOutcomes = { attempts: 0xff };
export const ANY_OUTCOME: QuietOutcomes = { ...ANY_SUCCESS, failure: true };

/**
 * What a built-in protocol can add to `Protocol`, so that as a process it gets fewer steps. Each
 * method names events that would not make the node act as it is now, in whatever order they come.
 * Neither may change anything.
 */
export interface Promising {
  /** For the frame that the transceiver has. It is asked only if the frame has an `onSent`. */
  quietOutcomes?(frame: OutgoingFrame): QuietOutcomes | undefined;
  quietBroadcasts?(): QuietBroadcasts | undefined;
  /** A sink that keeps the promise `deliveries` at all times. */
  readonly quietDeliveries?: boolean;
}
