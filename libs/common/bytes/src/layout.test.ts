import fc from 'fast-check';
import { expect, test } from 'vitest';
import { i16, list, messageCodec, record, rest, u16, u32, u8 } from './index.js';

const { encode, decode } = messageCodec({
  fixed: [1, { a: u8, b: u32, items: list(record({ c: u16, d: i16 })) }],
  open: [2, { a: u16, data: rest }],
} as const);

test('fields are sent in their order, most significant byte first', () => {
  const bytes = encode({ type: 'fixed', a: 7, b: 0xf1020304, items: [{ c: 0x0506, d: -2 }] });
  expect([...bytes]).toEqual([1, 7, 0xf1, 2, 3, 4, 1, 5, 6, 0xff, 0xfe]);
});

test('a message decodes to itself, and not if it is cut short or runs on', () => {
  const items = fc.array(
    fc.record({ c: fc.nat(0xffff), d: fc.integer({ min: -32768, max: 32767 }) }),
  );
  const messages = fc.record({
    type: fc.constant('fixed'),
    a: fc.nat(255),
    b: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    items,
  });
  const property = fc.property(messages, fc.nat(), (message, cut) => {
    const bytes = encode(message);
    expect(decode(bytes)).toEqual(message);
    expect(decode(bytes.subarray(0, cut % bytes.length))).toBeUndefined();
    expect(decode(Uint8Array.of(...bytes, 0))).toBeUndefined();
  });
  fc.assert(property, { seed: 1 });
});

test('the rest of a frame may be empty, but no field before it', () => {
  expect(decode(Uint8Array.of(2, 0, 1))).toEqual({ type: 'open', a: 1, data: new Uint8Array(0) });
  expect(decode(Uint8Array.of(2, 0))).toBeUndefined();
});

test('any bytes are either rejected, or decode to a message that encodes to them', () => {
  const property = fc.property(fc.array(fc.nat(3), { maxLength: 12 }), (octets) => {
    const message = decode(Uint8Array.from(octets));
    if (octets[0] === 2 && octets.length >= 3) expect(message).toBeDefined();
    if (message) expect([...encode(message)]).toEqual(octets);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('an encoding that throws does not spoil the next message', () => {
  expect(() => encode({ type: 'open', a: 1 })).toThrow(TypeError);
  expect([...encode({ type: 'open', a: 1, data: Uint8Array.of(7) })]).toEqual([2, 0, 1, 7]);
});

test('the name of a message or of a field may be any text', () => {
  const name = '"]); throw 1; //\n';
  const odd = messageCodec({ [name]: [1, { [name]: u8 }] });
  expect(odd.decode(odd.encode({ type: name, [name]: 7 }))).toEqual({ type: name, [name]: 7 });
});
