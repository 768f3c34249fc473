/**
 * ADUP's frames. Numbers are sent most significant byte first. The paper has no type byte and no
 * hop limit; our types lie in the range that 6LoWPAN leaves to other protocols.
 */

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
  /** That of the source; relays leave it alone. */
  nextHop: number;
  packetId: number;
}

export interface Downward {
  type: 'downward';
  /** The place in the route of the node that this frame goes to. */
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

export function encode(message: Message): Uint8Array {
  switch (message.type) {
    case 'beacon':
      return Uint8Array.of(BEACON, message.rank);
    case 'upward': {
      const { hopLimit, data, source, destination, nextHop, packetId } = message;
      const trailer = [
        source >> 8,
        source,
        destination >> 8,
        destination,
        nextHop,
        packetId >> 8,
        packetId,
      ];
      return around([UPWARD, hopLimit], data, trailer);
    }
    case 'downward':
      return around(
        [DOWNWARD, message.route.length, message.offset, ...message.route],
        message.data,
        [],
      );
  }
}

/** Undefined for anything malformed. */
export function decode(bytes: Uint8Array): Message | undefined {
  const word = (at: number): number => (bytes[at]! << 8) | bytes[at + 1]!;
  switch (bytes[0]) {
    case BEACON:
      return bytes.length === 2 ? { type: 'beacon', rank: bytes[1]! } : undefined;
    case UPWARD: {
      if (bytes.length < UPWARD_OVERHEAD_BYTES) return undefined;
      const end = bytes.length - UPWARD_TRAILER_BYTES;
      return {
        type: 'upward',
        hopLimit: bytes[1]!,
        data: bytes.slice(2, end),
        source: word(end),
        destination: word(end + 2),
        nextHop: bytes[end + 4]!,
        packetId: word(end + 5),
      };
    }
    case DOWNWARD: {
      const [, hops = 0, offset = 0] = bytes;
      const start = DOWNWARD_OVERHEAD_BYTES + hops;
      if (offset >= hops || bytes.length < start) return undefined;
      return {
        type: 'downward',
        offset,
        route: [...bytes.slice(DOWNWARD_OVERHEAD_BYTES, start)],
        data: bytes.slice(start),
      };
    }
    default:
      return undefined;
  }
}

function around(header: number[], data: Uint8Array, trailer: number[]): Uint8Array {
  const bytes = new Uint8Array(header.length + data.length + trailer.length);
  bytes.set(header);
  bytes.set(data, header.length);
  bytes.set(trailer, header.length + data.length);
  return bytes;
}
