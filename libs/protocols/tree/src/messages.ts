/**
 * Figures 1 and 2 of the report. Contiki tells beacons from the rest by their channel; here a type
 * byte does, and it stands for `is_command` too.
 */
import { codec, list, rest, u16, u8, type MessageOf } from '@motebed/routing-parts';

const COMMON = { source: u16, hops: u8, path: list(u16), data: rest };

const FORMATS = {
  beacon: [0x10, { sequence: u16, metric: u16 }],
  /** The path is where it has been, from the source on. Without data it is a topology report. */
  collect: [0x11, COMMON],
  /** The path is where it has yet to go, from the receiver of this frame on. */
  command: [0x12, COMMON],
} as const;

export type Beacon = MessageOf<typeof FORMATS, 'beacon'>;
export type Collect = MessageOf<typeof FORMATS, 'collect'>;
export type Command = MessageOf<typeof FORMATS, 'command'>;
export const { encode, decode, read } = codec(FORMATS);

export const HEADER_BYTES = 5;
export const ADDRESS_BYTES = 2;
