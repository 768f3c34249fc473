/**
 * Message layouts, declared field by field. A message is a type byte and then its fields in the
 * order declared. Numbers are big-endian.
 */
import { orUndefined, Reader } from './reader.js';
import { Writer } from './writer.js';

export interface Field<Value> {
  write(writer: Writer, value: Value): void;
  read(reader: Reader): Value;
}

type Fields = Readonly<Record<string, Field<unknown>>>;
type ValuesOf<Of extends Fields> = { readonly [Name in keyof Of]: ReturnType<Of[Name]['read']> };

export const u8: Field<number> = {
  write: (writer, value) => writer.u8(value),
  read: (reader) => reader.u8(),
};
export const u16: Field<number> = {
  write: (writer, value) => writer.u16(value),
  read: (reader) => reader.u16(),
};
export const u32: Field<number> = {
  write: (writer, value) => writer.u32(value),
  read: (reader) => reader.u32(),
};
export const i16: Field<number> = { ...u16, read: (reader) => (reader.u16() << 16) >> 16 };

/** All that is left of the message. */
export const rest: Field<Uint8Array> = {
  write: (writer, value) => writer.bytes(value),
  read: (reader) => reader.bytes(),
};

export const MAX_LIST_LENGTH = 255;

/** A count of one byte, and then the items. */
export function list<Item>(item: Field<Item>): Field<readonly Item[]> {
  return {
    write(writer, items) {
      writer.u8(items.length);
      for (const value of items) item.write(writer, value);
    },
    read(reader) {
      const items: Item[] = [];
      for (let left = reader.u8(); left > 0; left--) items.push(item.read(reader));
      return items;
    },
  };
}

export function record<Of extends Fields>(fields: Of): Field<ValuesOf<Of>> {
  return lazily(() => compile(fields)) as Field<ValuesOf<Of>>;
}

/**
 * Writes out a record's code field by field. In a loop over the fields, V8 would have to look up each
 * name and method every time. With a `type`, what is read has that as a further key.
 */
function compile(fields: Fields, type?: string): Field<unknown> {
  const keys = Object.keys(fields).map((name) => JSON.stringify(name));
  const writes = keys.map((key, i) => `field${i}.write(writer, values[${key}]);`);
  const reads = keys.map((key, i) => `${key}: field${i}.read(reader)`);
  if (type !== undefined) reads.push(`type: ${JSON.stringify(type)}`);
  const create = new Function(
    ...keys.map((_, i) => `field${i}`),
    `return { write(writer, values) { ${writes.join(' ')} }, read: (reader) => ({ ${reads.join()} }) };`,
  ) as (...fields: Field<unknown>[]) => Field<unknown>;
  return create(...Object.values(fields));
}

/** A run uses the messages of few protocols, so a field is made when it is first needed. */
function lazily(create: () => Field<unknown>): Field<unknown> {
  const field: Field<unknown> = {
    write: (writer, value) => Object.assign(field, create()).write(writer, value),
    read: (reader) => Object.assign(field, create()).read(reader),
  };
  return field;
}

/** Each message's type byte and fields, by its name. */
export type Formats = Readonly<Record<string, readonly [code: number, fields: Fields]>>;

export type MessageOf<Of extends Formats, Type extends keyof Of = keyof Of> = {
  [Name in Type]: { readonly type: Name } & ValuesOf<Of[Name][1]>;
}[Type];

export interface MessageCodec<Message> {
  readonly encode: (message: Message) => Uint8Array;
  /** Undefined for a message of an unknown type, and for one that is too short or too long. */
  readonly decode: (bytes: Uint8Array) => Message | undefined;
}

export function messageCodec<Of extends Formats>(formats: Of): MessageCodec<MessageOf<Of>> {
  const layouts = Object.entries(formats).map(([type, [code, fields]]) => ({
    type,
    code,
    body: lazily(() => compile(fields, type)),
  }));
  const byType = new Map(layouts.map((layout) => [layout.type as keyof Of, layout]));
  const byCode = new Map(layouts.map((layout) => [layout.code, layout]));
  const writer = new Writer();

  function encode(message: MessageOf<Of>): Uint8Array {
    const { code, body } = byType.get(message.type)!;
    body.write(writer.reset().u8(code), message);
    return writer.take();
  }

  function read(reader: Reader): MessageOf<Of> | undefined {
    const layout = byCode.get(reader.u8());
    if (layout === undefined) return undefined;
    const message = layout.body.read(reader);
    return reader.remaining === 0 ? (message as MessageOf<Of>) : undefined;
  }

  return { encode, decode: (bytes) => orUndefined(() => read(new Reader(bytes))) };
}
