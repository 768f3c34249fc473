/**
 * RFC 3561, section 5, with 16-bit addresses. There is no IP header, so a RREQ has its TTL in the
 * reserved byte, and data has a header of its own.
 */
import { codec, list, record, rest, u16, u32, u8, type MessageOf } from '@motebed/routing-parts';

const FORMATS = {
  rreq: [
    1,
    {
      flags: u8,
      ttl: u8,
      hops: u8,
      id: u32,
      destination: u16,
      destinationSequence: u32,
      originator: u16,
      originatorSequence: u32,
    },
  ],
  rrep: [
    2,
    {
      flags: u16,
      hops: u8,
      destination: u16,
      destinationSequence: u32,
      originator: u16,
      lifetimeMs: u32,
    },
  ],
  rerr: [3, { flags: u16, unreachable: list(record({ destination: u16, sequence: u32 })) }],
  data: [5, { ttl: u8, source: u16, destination: u16, data: rest }],
} as const;

export type Rreq = MessageOf<typeof FORMATS, 'rreq'>;
export type Rrep = MessageOf<typeof FORMATS, 'rrep'>;
export type Rerr = MessageOf<typeof FORMATS, 'rerr'>;
export type Data = MessageOf<typeof FORMATS, 'data'>;
export const { encode, decode, read } = codec(FORMATS);

export const RREQ_GRATUITOUS = 0x20;
export const RREQ_DESTINATION_ONLY = 0x10;
export const RREQ_UNKNOWN_SEQUENCE = 0x08;
export const RERR_NO_DELETE = 0x8000;

export const DATA_OVERHEAD_BYTES = 6;
export const RERR_HEADER_BYTES = 4;
export const RERR_ENTRY_BYTES = 6;
