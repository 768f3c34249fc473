import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orUndefined, Reader, Writer } from './index.js';

const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });

/** Each number's range and length, and the method of Node's Buffer that gives the expected bytes. */
const NUMBERS = {
  u8: [fc.nat(0xff), 1, 'writeUInt8'],
  u16: [fc.nat(0xffff), 2, 'writeUInt16BE'],
  u32: [uint32, 4, 'writeUInt32BE'],
  u16le: [fc.nat(0xffff), 2, 'writeUInt16LE'],
  u32le: [uint32, 4, 'writeUInt32LE'],
  u64le: [fc.bigInt(0n, 2n ** 64n - 1n), 8, 'writeBigUInt64LE'],
};

const fields = fc.array(
  fc.oneof(
    ...Object.entries(NUMBERS).map(([method, [values, length, reference]]) =>
      values.map((value) => {
        const expected = Buffer.alloc(length);
        expected[reference](value);
        return { method, value, expected };
      }),
    ),
    fc
      .uint8Array({ maxLength: 400, size: 'max' })
      .map((value) => ({ method: 'bytes', value, expected: value })),
  ),
  { minLength: 1, maxLength: 20 },
);

const joined = (all) => new Uint8Array(Buffer.concat(all.map(({ expected }) => expected)));
const readAll = (reader, all) => all.map(({ method, expected }) => reader[method](expected.length));

test("a writer gives the same bytes as Node's Buffer, new or reused", () => {
  const reused = new Writer();
  const property = fc.property(fields, (all) => {
    for (const writer of [new Writer(), reused]) {
      for (const { method, value } of all) writer[method](value);
      expect(writer.take()).toEqual(joined(all));
    }
  });
  fc.assert(property, { seed: 1 });
});

test("a reader gives back the values that Node's Buffer wrote", () => {
  const property = fc.property(fields, (all) => {
    const reader = new Reader(joined(all));
    expect(readAll(reader, all)).toEqual(all.map(({ value }) => value));
    expect(reader.remaining).toBe(0);
  });
  fc.assert(property, { seed: 1 });
});

test('a message that is cut short is malformed, even if other bytes follow its part', () => {
  const property = fc.property(fields, fc.nat(), (all, cut) => {
    const bytes = joined(all);
    fc.pre(bytes.length > 0);
    const part = new Reader(bytes).part(cut % bytes.length);
    expect(orUndefined(() => readAll(part, all))).toBeUndefined();
  });
  fc.assert(property, { seed: 1 });
});

test('a negative length is malformed', () => {
  expect(orUndefined(() => new Reader(new Uint8Array(4)).bytes(-1))).toBeUndefined();
});

test("a decoder's own bug is not taken for a malformed message", () => {
  const decode = () => {
    throw new Error('malformed message');
  };
  expect(() => orUndefined(decode)).toThrow();
});

test.each([8, 200])(
  'of %i bytes, a copy stays as it was and a view follows the source',
  (length) => {
    const source = Buffer.alloc(length, 1);
    const copy = new Reader(source, 1).bytes();
    const view = new Reader(source, 1).view();
    source.fill(2);
    expect([...copy]).toEqual(Array(length - 1).fill(1));
    expect([...view]).toEqual(Array(length - 1).fill(2));
  },
);

test('a reused writer shows nothing of earlier messages, and does not change them', () => {
  const writer = new Writer();
  const first = writer.u32(0xffff_ffff).take();
  writer
    .u8(9)
    .reset()
    .zeros(3)
    .bytes(Uint8Array.of(5, 6, 7, 8), 1, 3)
    .patch(1, 4);
  expect([...writer.take()]).toEqual([0, 4, 0, 6, 7]);
  expect([...first]).toEqual([255, 255, 255, 255]);
});

test('bytes that are read from a Buffer are a plain copy', () => {
  const buffer = Buffer.of(1, 2, 3);
  const bytes = new Reader(buffer, 1).bytes();
  buffer.fill(0);
  expect(bytes).toStrictEqual(Uint8Array.of(2, 3));
});
