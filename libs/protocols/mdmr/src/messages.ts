/** The paper names the contents of a DIO, and gives no layouts. */
import { codec, QUERY_FORMAT, rest, u16, u32, u8, type MessageOf } from '@motebed/routing-parts';

const FORMATS = {
  /** `dodag` is the newest that any node on its way has known. */
  dis: [0x18, { origin: u16, sequence: u16, dodag: u16 }],
  dio: [0x19, { dodag: u16, hops: u8, energy: u32 }],
  /** `dodag` is the sender's, and `siblingHops` counts the hops since the last one to a parent. */
  report: [
    0x1a,
    { hopLimit: u8, source: u16, sequence: u16, dodag: u16, siblingHops: u8, data: rest },
  ],
  query: QUERY_FORMAT,
} as const;

export type Dis = MessageOf<typeof FORMATS, 'dis'>;
export type Dio = MessageOf<typeof FORMATS, 'dio'>;
export type Report = MessageOf<typeof FORMATS, 'report'>;
export const { encode, decode, read } = codec(FORMATS);

export const REPORT_OVERHEAD_BYTES = 9;
