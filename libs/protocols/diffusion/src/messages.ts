/** There is one task, "every report", so an interest needs no attributes to name it. */
import { codec, QUERY_FORMAT, rest, u16, u32, u8, type MessageOf } from '@motebed/routing-parts';

const EVENT = { hopLimit: u8, source: u16, sequence: u16, data: rest };

const FORMATS = {
  interest: [0x20, { sink: u16, sequence: u16, durationMs: u32 }],
  /** Broadcast along all gradients. */
  exploratory: [0x21, EVENT],
  /** Exploratory, from a relay whose path has broken. */
  repair: [0x22, EVENT],
  /** Unicast along reinforced gradients. */
  data: [0x23, EVENT],
  /** It answers the exploratory event of this sequence number. */
  reinforcement: [0x24, { source: u16, sequence: u16 }],
  negative: [0x25, { source: u16 }],
  query: QUERY_FORMAT,
} as const;

export type Interest = MessageOf<typeof FORMATS, 'interest'>;
export type Event = MessageOf<typeof FORMATS, 'exploratory' | 'repair' | 'data'>;
export const { encode, decode, read } = codec(FORMATS);

export const EVENT_OVERHEAD_BYTES = 6;
