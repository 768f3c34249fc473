import { Packr, Unpackr } from 'msgpackr';
import { checkNodeMessage, WireError } from './check.js';
import { LIMITS, type ChannelMessage, type NodeMessage } from './messages.js';
import { isPacked, pack, unpackDone, unpackStep } from './packed.js';

// Plain MessagePack, which any language can read: no records, and nil for what is not there.
const packr = new Packr({ useRecords: false, variableMapSize: true, encodeUndefinedAsNil: true });
const unpackr = new Unpackr({
  useRecords: false,
  mapsAsObjects: true,
  int64AsType: 'number',
  structuredClone: false,
});

const UINT32_MAX = 0xffff_ffff;

/** `packed` asks for the packed form, which most `step` and `done` messages have. */
export function encodeMessage(message: ChannelMessage | NodeMessage, packed = false): Uint8Array {
  const bytes = packed && (message.type === 'step' || message.type === 'done') && pack(message);
  return bytes || packr.pack(hasShortIntegers(message) ? message : widened(message));
}

/** Throws a WireError that says what is wrong with anything but a valid message. */
export function decodeNodeMessage(bytes: Uint8Array): NodeMessage {
  if (bytes.length > LIMITS.messageBytes) {
    throw new WireError(`a message of ${bytes.length} bytes; the limit is ${LIMITS.messageBytes}`);
  }
  let value: unknown;
  try {
    // An outside node knows nothing of the packed form, so its error speaks only of MessagePack.
    value = (isPacked(bytes) && unpackDone(bytes)) || unpackr.unpack(bytes);
  } catch {
    throw new WireError('a message that is not one MessagePack value');
  }
  return checkNodeMessage(value);
}

/** A node trusts its channel, so this checks nothing. */
export function decodeChannelMessage(bytes: Uint8Array): ChannelMessage {
  return isPacked(bytes) ? unpackStep(bytes) : (unpackr.unpack(bytes) as ChannelMessage);
}

function hasShortIntegers(message: ChannelMessage | NodeMessage): boolean {
  if (message.type === 'step') return message.untilUs <= UINT32_MAX;
  if (message.type !== 'done') return message.type !== 'welcome' && message.type !== 'inspect';
  const { wakeUs, actions, quiet } = message;
  return Math.max(wakeUs ?? 0, actions.at(-1)?.atUs ?? 0, quiet?.untilUs ?? 0) <= UINT32_MAX;
}

/** msgpackr writes a number past 32 bits, 71 minutes of time, as a float unless it is a bigint. */
function widened(value: unknown): unknown {
  if (typeof value === 'number') {
    return Number.isSafeInteger(value) && value > UINT32_MAX ? BigInt(value) : value;
  }
  if (Array.isArray(value)) return value.map(widened);
  if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, widened(item)]));
}
