/**
 * The packed form of `step` and `done`, for the usual events and actions. By its next step a node's
 * process has left the processor's cache, so a step costs in proportion to the code that it runs
 * through. This is far less code than MessagePack, and keeps most messages within the 128 bytes that
 * zeromq.js sends by its quick path.
 *
 * A message is the byte MARK and then whole numbers, as LEB128. Bytes and names follow their length.
 */
import { malformed, orUndefined, Reader, Writer } from '@motebed/bytes';
import type { Done, NodeAction, NodeEvent, Quiet, Step } from './messages.js';

/** No MessagePack value begins with this. */
const MARK = 0xc1;
const EVENT = { frame: 0, sent: 1, payload: 2 } as const;
const ACTION = { send: 0, deliver: 1, state: 2, drop: 3, count: 4 } as const;
const STATUSES = ['ok', 'no-ack', 'channel-busy'] as const;
const DIRECTIONS = ['upward', 'downward', 'peer', 'broadcast'] as const;
/** The parts of a promise that a message has. */
const PROMISE = { given: 1, failure: 2, broadcasts: 4, deliveries: 8 } as const;
const POOL_BYTES = 8192;

const writer = new Writer();
let pool = new ArrayBuffer(0);
let poolUsed = 0;

export function isPacked(bytes: Uint8Array): boolean {
  return bytes[0] === MARK;
}

/** Undefined for a message with anything that the form has no place for. */
export function pack(message: Step | Done): Uint8Array | undefined {
  return orUndefined(() => {
    writer.reset().u8(MARK);
    putNumber(message.step);
    if (message.type === 'step') putStep(message);
    else putDone(message);
    return pooled(writer.take());
  });
}

export function unpackStep(bytes: Uint8Array): Step {
  const reader = new Reader(new Uint8Array(bytes), 1);
  const step = getNumber(reader);
  const untilUs = getNumber(reader);
  const events = [];
  while (reader.remaining > 0) events.push(getEvent(reader, untilUs));
  return { type: 'step', step, untilUs, events };
}

/** Undefined if it is malformed. The values are not checked. */
export function unpackDone(bytes: Uint8Array): Done | undefined {
  return orUndefined(() => {
    const reader = new Reader(new Uint8Array(bytes), 1);
    const step = getNumber(reader);
    const wakeUs = getOptional(reader) ?? null;
    const quiet = getQuiet(reader);
    const actions = [];
    while (reader.remaining > 0) actions.push(getAction(reader));
    return { type: 'done', step, wakeUs, quiet, actions };
  });
}

function putStep({ untilUs, events }: Step): void {
  putNumber(untilUs);
  for (let i = 0; i < events.length; i++) putEvent(events[i]!, untilUs);
}

function putDone({ wakeUs, quiet, actions }: Done): void {
  putOptional(wakeUs);
  putQuiet(quiet);
  for (let i = 0; i < actions.length; i++) putAction(actions[i]!);
}

function putEvent(event: NodeEvent, untilUs: number): void {
  putNumber(untilUs - event.atUs);
  switch (event.type) {
    case 'frame':
      writer.u8(EVENT.frame);
      putBytes(event.bytes);
      putOptional(event.rssiDbm);
      return putNumber(event.lqi);
    case 'sent':
      writer.u8(EVENT.sent).u8(STATUSES.indexOf(event.status));
      putNumber(event.attempts);
      return putOptional(event.ackRssiDbm);
    case 'payload':
      writer.u8(EVENT.payload).u8(DIRECTIONS.indexOf(event.direction));
      putNumber(event.to);
      return putBytes(event.bytes);
    default:
      malformed();
  }
}

function getEvent(reader: Reader, untilUs: number): NodeEvent {
  const atUs = untilUs - getNumber(reader);
  const code = reader.u8();
  if (code === EVENT.frame) {
    const bytes = getBytes(reader);
    return { type: 'frame', atUs, bytes, rssiDbm: getOptional(reader)!, lqi: getNumber(reader) };
  }
  if (code === EVENT.sent) {
    const status = STATUSES[reader.u8()]!;
    const attempts = getNumber(reader);
    return { type: 'sent', atUs, status, attempts, ackRssiDbm: getOptional(reader) ?? null };
  }
  const direction = DIRECTIONS[reader.u8()]!;
  return { type: 'payload', atUs, direction, to: getNumber(reader), bytes: getBytes(reader) };
}

function putAction(action: NodeAction): void {
  putNumber(action.atUs);
  switch (action.type) {
    case 'send':
      writer.u8(ACTION.send);
      putBytes(action.bytes);
      putOptional(action.packet);
      putOptional(action.partOf);
      return putName(action.control);
    case 'deliver':
      writer.u8(ACTION.deliver);
      return putBytes(action.bytes);
    case 'state':
      writer.u8(ACTION.state);
      putOptional(action.parent);
      putOptional(action.rank);
      return putNumber(action.routes);
    case 'drop':
      writer.u8(ACTION.drop);
      putNumber(action.packet);
      return putName(action.cause);
    case 'count':
      writer.u8(ACTION.count);
      return putName(action.name);
    default:
      malformed();
  }
}

function getAction(reader: Reader): NodeAction {
  const atUs = getNumber(reader);
  switch (reader.u8()) {
    case ACTION.send: {
      const bytes = getBytes(reader);
      const packet = getOptional(reader);
      const partOf = getOptional(reader);
      return { type: 'send', atUs, bytes, packet, partOf, control: getName(reader) };
    }
    case ACTION.deliver:
      return { type: 'deliver', atUs, bytes: getBytes(reader) };
    case ACTION.state: {
      const parent = getOptional(reader) ?? null;
      const rank = getOptional(reader) ?? null;
      return { type: 'state', atUs, parent, rank, routes: getNumber(reader) };
    }
    case ACTION.drop:
      return { type: 'drop', atUs, packet: getNumber(reader), cause: getName(reader) ?? '' };
    case ACTION.count:
      return { type: 'count', atUs, name: getName(reader) ?? '' };
    default:
      return malformed();
  }
}

function putQuiet(quiet: Quiet | undefined): void {
  if (quiet === undefined) return void writer.u8(0);
  const { low, high, except = [] } = quiet;
  writer.u8(
    PROMISE.given |
      (quiet.failure ? PROMISE.failure : 0) |
      (low ? PROMISE.broadcasts : 0) |
      (quiet.deliveries ? PROMISE.deliveries : 0),
  );
  putOptional(quiet.attempts);
  putOptional(quiet.ackRssiDbm);
  putOptional(quiet.untilUs);
  if (!low) return;
  putBytes(low);
  putBytes(high ?? malformed());
  putNumber(except.length);
  for (let i = 0; i < except.length; i++) putNumber(except[i]!);
}

function getQuiet(reader: Reader): Quiet | undefined {
  const parts = reader.u8();
  if (parts === 0) return undefined;
  const quiet: Quiet = {
    failure: parts & PROMISE.failure ? true : undefined,
    deliveries: parts & PROMISE.deliveries ? true : undefined,
    attempts: getOptional(reader),
    ackRssiDbm: getOptional(reader),
    untilUs: getOptional(reader),
  };
  if (!(parts & PROMISE.broadcasts)) return quiet;
  quiet.low = getBytes(reader);
  quiet.high = getBytes(reader);
  quiet.except = [];
  for (let left = getNumber(reader); left > 0; left--) quiet.except.push(getNumber(reader));
  return quiet;
}

function putNumber(value: number): void {
  if (!(Number.isSafeInteger(value) && value >= 0)) malformed();
  for (; value >= 0x80; value = (value - (value & 0x7f)) / 0x80) writer.u8(value | 0x80);
  writer.u8(value);
}

function getNumber(reader: Reader): number {
  for (let value = 0, weight = 1; weight <= Number.MAX_SAFE_INTEGER; weight *= 0x80) {
    const byte = reader.u8();
    value += (byte & 0x7f) * weight;
    if (byte < 0x80) return value;
  }
  return malformed();
}

/** 0 for none, an odd number for a value that is not negative, and an even one for one that is. */
function putOptional(value: number | null | undefined): void {
  if (value === undefined || value === null) writer.u8(0);
  else if (Number.isInteger(value)) putNumber(value < 0 ? -2 * value : 2 * value + 1);
  else malformed();
}

function getOptional(reader: Reader): number | undefined {
  const code = getNumber(reader);
  if (code === 0) return undefined;
  return code & 1 ? (code - 1) / 2 : -code / 2;
}

function putBytes(bytes: Uint8Array): void {
  putNumber(bytes.length);
  writer.bytes(bytes);
}

function getBytes(reader: Reader): Uint8Array {
  return reader.bytes(getNumber(reader));
}

/** The characters of a name are each a number, and a name has at least one. */
function putName(name: string | undefined): void {
  if (name === '') malformed();
  if (name === undefined) return void writer.u8(0);
  putNumber(name.length);
  for (let i = 0; i < name.length; i++) putNumber(name.charCodeAt(i));
}

function getName(reader: Reader): string | undefined {
  let name = '';
  for (let left = getNumber(reader); left > 0; left--)
    name += String.fromCharCode(getNumber(reader));
  return name || undefined;
}

/** A short array lies on V8's heap, and an addon would first have it moved, which is slow. */
function pooled(bytes: Uint8Array): Uint8Array {
  if (bytes.length > POOL_BYTES) return bytes;
  if (poolUsed + bytes.length > pool.byteLength) {
    pool = new ArrayBuffer(POOL_BYTES);
    poolUsed = 0;
  }
  const copy = new Uint8Array(pool, poolUsed, bytes.length);
  copy.set(bytes);
  poolUsed += bytes.length;
  return copy;
}
