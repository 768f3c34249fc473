import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  codec,
  i16,
  isNewer16,
  isNewer32,
  list,
  RateLimit,
  record,
  rest,
  Seen,
  u16,
  u32,
  u8,
} from './index.js';

const { encode, decode } = codec({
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

test('sequence numbers wrap', () => {
  expect([isNewer16(0, 0xffff), isNewer16(0xffff, 0), isNewer16(5, 5)]).toEqual([
    true,
    false,
    false,
  ]);
  expect([isNewer32(0, 2 ** 32 - 1), isNewer32(2 ** 32 - 1, 0), isNewer32(5, 5)]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a message is known again within the memory, and new again after three times that', () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.constantFrom(1, 65533), fc.nat(2), fc.nat(150))),
    (events) => {
      const seen = new Seen(100);
      const addedUs = new Map();
      let nowUs = 0;
      for (const [origin, number, gapUs] of events) {
        nowUs += gapUs;
        const ageUs = nowUs - (addedUs.get(`${origin}/${number}`) ?? -Infinity);
        const isNew = seen.add(origin, number, nowUs);
        if (ageUs <= 100 || ageUs >= 300) expect(isNew).toBe(ageUs >= 300);
        if (isNew) addedUs.set(`${origin}/${number}`, nowUs);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a rate limit says how long to wait', () => {
  const limit = new RateLimit(2);
  expect([0, 100, 200, 1e6, 1e6].map((nowUs) => limit.take(nowUs))).toEqual([
    0, 0, 999_800, 0, 100,
  ]);
});
