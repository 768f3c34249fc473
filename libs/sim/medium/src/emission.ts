import type { Transmission } from './transmission.js';
import type { AirWatcher } from './watcher.js';

/** A transmission, with what the medium keeps of it until it ends. */
export interface Emission extends Transmission {
  /** The indices of the radios that have locked on to it, and may since have lost it. */
  locked: number[];
  /** The number, among the recent transmissions, of the first that may overlap it. */
  firstRival: number;
  /** Set if the medium's watcher follows it. */
  watcher: AirWatcher | undefined;
}
