/**
 * ADUP's frames. Numbers are sent most significant byte first. The paper has no type byte and no
 * hop limit; our types lie in the range that 6LoWPAN leaves to other protocols.
 */
import { orUndefined, Reader, Writer } from '@motebed/bytes';
import type { QuietBroadcasts } from '@motebed/mote';

export const INFINITE_RANK = 0xff;
export const MAX_ID = 0xff;

export interface Beacon {
  type: 'beacon';
  rank: number;
}

/** Figure 2, without its idle bytes. */
export interface Upward {
  type: 'upward';
  hopLimit: number;
  data: Uint8Array;
  source: number;
  destination: number;
  /** The source's next hop. Relays do not change it. */
  nextHop: number;
  packetId: number;
}

export interface Downward {
  type: 'downward';
  /** The index in the route of the node that this frame goes to. */
  offset: number;
  /** From the first hop to the destination. */
  route: number[];
  data: Uint8Array;
}

export type Message = Beacon | Upward | Downward;

const BEACON = 0x30;
const UPWARD = 0x31;
const DOWNWARD = 0x32;
const UPWARD_TRAILER_BYTES = 7;
export const UPWARD_OVERHEAD_BYTES = 2 + UPWARD_TRAILER_BYTES;
/** Without the route. */
export const DOWNWARD_OVERHEAD_BYTES = 3;

const LAST_BEACON = Uint8Array.of(BEACON, INFINITE_RANK);

const writer = new Writer();

export function encode(message: Message): Uint8Array {
  writer.reset();
  switch (message.type) {
    case 'beacon':
      return writer.u8(BEACON).u8(message.rank).take();
    case 'upward': {
      const { hopLimit, data, source, destination, nextHop, packetId } = message;
      writer.u8(UPWARD).u8(hopLimit).bytes(data);
      return writer.u16(source).u16(destination).u8(nextHop).u16(packetId).take();
    }
    case 'downward':
      writer.u8(DOWNWARD).u8(message.route.length).u8(message.offset);
      for (const hop of message.route) writer.u8(hop);
      return writer.bytes(message.data).take();
  }
}

/** Every beacon with this rank or a higher one, unless it is from one of these nodes. */
export function beaconsFrom(rank: number, except?: number[]): QuietBroadcasts {
  return { low: encode({ type: 'beacon', rank }), high: LAST_BEACON, except };
}

/** Undefined for anything malformed. */
export function decode(bytes: Uint8Array): Message | undefined {
  return orUndefined(() => readMessage(new Reader(bytes)));
}

function readMessage(reader: Reader): Message | undefined {
  switch (reader.u8()) {
    case BEACON:
      return reader.remaining === 1 ? { type: 'beacon', rank: reader.u8() } : undefined;
    case UPWARD:
      return {
        type: 'upward',
        hopLimit: reader.u8(),
        data: reader.bytes(reader.remaining - UPWARD_TRAILER_BYTES),
        source: reader.u16(),
        destination: reader.u16(),
        nextHop: reader.u8(),
        packetId: reader.u16(),
      };
    case DOWNWARD: {
      const hops = reader.u8();
      const offset = reader.u8();
      if (offset >= hops) return undefined;
      return { type: 'downward', offset, route: [...reader.bytes(hops)], data: reader.bytes() };
    }
    default:
      return undefined;
  }
}
