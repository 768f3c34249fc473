/**
 * Byte formats, declared field by field. A message is a type byte and then its fields in the order
 * declared. Numbers are sent most significant byte first.
 */
import type { Context, ReceivedFrame } from '@motebed/mote';

/** Reading past the end gives zeros and leaves `at` beyond it, which the caller checks once. */
interface Cursor {
  readonly bytes: Uint8Array;
  at: number;
}

export interface Field<Value> {
  size(value: Value): number;
  write(cursor: Cursor, value: Value): void;
  read(cursor: Cursor): Value;
}

type Fields = Readonly<Record<string, Field<unknown>>>;
type ValuesOf<Of extends Fields> = { readonly [Name in keyof Of]: ReturnType<Of[Name]['read']> };

function unsigned(length: number): Field<number> {
  return {
    size: () => length,
    write(cursor, value) {
      for (let i = length - 1; i >= 0; i--) cursor.bytes[cursor.at++] = value >>> (8 * i);
    },
    read(cursor) {
      let value = 0;
      for (let i = 0; i < length; i++) value = value * 256 + (cursor.bytes[cursor.at++] ?? 0);
      return value;
    },
  };
}

export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);
export const i16: Field<number> = { ...u16, read: (cursor) => (u16.read(cursor) << 16) >> 16 };

/** All that is left of the frame. */
export const rest: Field<Uint8Array> = {
  size: (value) => value.length,
  write(cursor, value) {
    cursor.bytes.set(value, cursor.at);
    cursor.at += value.length;
  },
  read(cursor) {
    const value = cursor.bytes.subarray(cursor.at);
    cursor.at += value.length;
    return value;
  },
};

export const MAX_LIST_LENGTH = 255;

/** A count of one byte, and then the items. */
export function list<Item>(item: Field<Item>): Field<readonly Item[]> {
  return {
    size: (items) => items.reduce((sum, value) => sum + item.size(value), 1),
    write(cursor, items) {
      u8.write(cursor, items.length);
      for (const value of items) item.write(cursor, value);
    },
    read(cursor) {
      const items: Item[] = [];
      for (let left = u8.read(cursor); left > 0; left--) items.push(item.read(cursor));
      return items;
    },
  };
}

export function record<Of extends Fields>(fields: Of): Field<ValuesOf<Of>> {
  const entries = Object.entries(fields);
  return {
    size(values) {
      let sum = 0;
      for (const [name, field] of entries) sum += field.size(values[name]);
      return sum;
    },
    write(cursor, values) {
      for (const [name, field] of entries) field.write(cursor, values[name]);
    },
    read(cursor) {
      const values: Record<string, unknown> = {};
      for (const [name, field] of entries) values[name] = field.read(cursor);
      return values as ValuesOf<Of>;
    },
  };
}

/** Each message's type byte and fields, by its name. */
type Formats = Readonly<Record<string, readonly [code: number, fields: Fields]>>;

export type MessageOf<Of extends Formats, Type extends keyof Of = keyof Of> = {
  [Name in Type]: { readonly type: Name } & ValuesOf<Of[Name][1]>;
}[Type];

export interface Codec<Message> {
  readonly encode: (message: Message) => Uint8Array;
  /** Undefined for anything malformed. */
  readonly decode: (bytes: Uint8Array) => Message | undefined;
  /** Decodes a frame from a short address, and counts any other as malformed. */
  readonly read: (context: Context, frame: ReceivedFrame) => Message | undefined;
}

export function codec<Of extends Formats>(formats: Of): Codec<MessageOf<Of>> {
  const layouts = Object.entries(formats).map(([type, [code, fields]]) => ({
    type,
    code,
    body: record(fields),
  }));
  const byType = new Map(layouts.map((layout) => [layout.type as keyof Of, layout]));
  const byCode = new Map<number | undefined, (typeof layouts)[number]>(
    layouts.map((layout) => [layout.code, layout]),
  );

  function encode(message: MessageOf<Of>): Uint8Array {
    const { code, body } = byType.get(message.type)!;
    const bytes = new Uint8Array(1 + body.size(message));
    bytes[0] = code;
    body.write({ bytes, at: 1 }, message);
    return bytes;
  }

  function decode(bytes: Uint8Array): MessageOf<Of> | undefined {
    const layout = byCode.get(bytes[0]);
    if (layout === undefined) return undefined;
    const cursor = { bytes, at: 1 };
    const message: Record<string, unknown> = layout.body.read(cursor);
    message.type = layout.type;
    return cursor.at === bytes.length ? (message as MessageOf<Of>) : undefined;
  }

  // In-process, the receivers of a broadcast come one after another with the same bytes.
  let lastPayload: Uint8Array | undefined;
  let lastMessage: MessageOf<Of> | undefined;

  function read(context: Context, { from, payload }: ReceivedFrame): MessageOf<Of> | undefined {
    if (payload !== lastPayload) lastMessage = decode((lastPayload = payload));
    if (lastMessage !== undefined && typeof from === 'number') return lastMessage;
    context.count('malformed');
    return undefined;
  }

  return { encode, decode, read };
}
