import { codec, rest, u16, u8, type MessageOf } from '@motebed/routing-parts';

const FORMATS = {
  data: [0x08, { hopLimit: u8, source: u16, destination: u16, sequence: u16, data: rest }],
} as const;

export type Data = MessageOf<typeof FORMATS>;
export const { encode, decode, read } = codec(FORMATS);

export const OVERHEAD_BYTES = 8;
/** The destination of an upward packet. No node has this id. */
export const ANY_SINK = 0;
