/** The MAC frames of IEEE 802.15.4-2006, section 7.2, without security and without the FCS. */
import { orUndefined, Reader, Writer } from '@motebed/bytes';
import type { Address } from './address.js';
import { FCS_BYTES } from './fcs.js';

/** aMaxPHYPacketSize, less the FCS. */
export const MAX_FRAME_BYTES = 127 - FCS_BYTES;
export const BROADCAST_ADDRESS = 0xffff;
export const BROADCAST_PAN = 0xffff;

const FRAME_TYPES = ['beacon', 'data', 'ack', 'command'] as const;
export type FrameType = (typeof FRAME_TYPES)[number];

export interface MacHeader {
  type: FrameType;
  sequence: number;
  ackRequest: boolean;
  framePending: boolean;
  /** The destination's PAN, or the source's if there is no destination. */
  panId: number | undefined;
  destination: Address | undefined;
  source: Address | undefined;
}

export interface MacFrame extends MacHeader {
  payload: Uint8Array;
}

const SECURITY = 1 << 3;
const FRAME_PENDING = 1 << 4;
const ACK_REQUEST = 1 << 5;
const PAN_ID_COMPRESSION = 1 << 6;
const VERSION_2006 = 1;
const NO_BYTES = new Uint8Array(0);
const MODE = { none: 0, reserved: 1, short: 2, long: 3 } as const;
const MODE_BYTES = [0, 0, 2, 8] as const;

function modeOf(address: Address | undefined): 0 | 2 | 3 {
  if (address === undefined) return MODE.none;
  return typeof address === 'number' ? MODE.short : MODE.long;
}

/** The length of the header that `encodeFrame` writes. */
export function headerBytes(destination: Address | undefined, source: Address | undefined): number {
  const addressBytes = MODE_BYTES[modeOf(destination)] + MODE_BYTES[modeOf(source)];
  return 3 + (addressBytes > 0 ? 2 : 0) + addressBytes;
}

const writer = new Writer();

/** Writes a frame within one PAN. The caller must check that it fits MAX_FRAME_BYTES. */
export function encodeFrame(frame: MacFrame): Uint8Array {
  const { destination, source } = frame;
  const addressed = destination !== undefined || source !== undefined;
  const control =
    FRAME_TYPES.indexOf(frame.type) |
    (frame.framePending ? FRAME_PENDING : 0) |
    (frame.ackRequest ? ACK_REQUEST : 0) |
    (destination !== undefined && source !== undefined ? PAN_ID_COMPRESSION : 0) |
    (modeOf(destination) << 10) |
    (addressed ? VERSION_2006 << 12 : 0) |
    (modeOf(source) << 14);
  writer.reset().u16le(control).u8(frame.sequence);
  if (addressed) writer.u16le(frame.panId ?? BROADCAST_PAN);
  writeAddress(destination);
  writeAddress(source);
  return writer.takeWith(frame.payload);
}

export function encodeAck(sequence: number): Uint8Array {
  return writer.reset().u16le(FRAME_TYPES.indexOf('ack')).u8(sequence).take();
}

/** Undefined for a frame that is cut short, secured, or of a layout that 2006 does not have. */
export function decodeFrame(bytes: Uint8Array): MacFrame | undefined {
  return orUndefined(() => readFrame(new Reader(bytes), true));
}

/** As `decodeFrame`, without the cost of copying the payload. */
export function decodeHeader(bytes: Uint8Array): MacHeader | undefined {
  return orUndefined(() => readFrame(new Reader(bytes), false));
}

function readFrame(reader: Reader, withPayload: boolean): MacFrame | undefined {
  const control = reader.u16le();
  const type = FRAME_TYPES[control & 7];
  const destinationMode = (control >> 10) & 3;
  const version = (control >> 12) & 3;
  const sourceMode = control >> 14;
  if (type === undefined || control & SECURITY || version > VERSION_2006) return undefined;
  if (destinationMode === MODE.reserved || sourceMode === MODE.reserved) return undefined;

  const sequence = reader.u8();
  const hasDestination = destinationMode !== MODE.none;
  const hasSource = sourceMode !== MODE.none;
  const panId = hasDestination || hasSource ? reader.u16le() : undefined;
  const destination = readAddress(reader, destinationMode);
  const hasSecondPanId = hasDestination && hasSource && !(control & PAN_ID_COMPRESSION);
  if (hasSecondPanId) reader.skip(2);
  return {
    type,
    sequence,
    ackRequest: (control & ACK_REQUEST) !== 0,
    framePending: (control & FRAME_PENDING) !== 0,
    panId,
    destination,
    source: readAddress(reader, sourceMode),
    payload: withPayload ? reader.bytes() : NO_BYTES,
  };
}

function writeAddress(address: Address | undefined): void {
  if (typeof address === 'number') writer.u16le(address);
  else if (address !== undefined) writer.u64le(address);
}

function readAddress(reader: Reader, mode: number): Address | undefined {
  if (mode === MODE.none) return undefined;
  return mode === MODE.short ? reader.u16le() : reader.u64le();
}
