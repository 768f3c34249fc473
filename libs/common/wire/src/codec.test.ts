import fc from 'fast-check';
import { pack, unpack } from 'msgpackr';
import { describe, expect, test } from 'vitest';
import {
  checkStepAnswer,
  decodeChannelMessage,
  decodeNodeMessage,
  encodeMessage,
  isPacked,
  LIMITS,
  packetIdOf,
  WireError,
} from './index.js';

const seeded = { seed: 1, numRuns: 300 };
const atUs = fc.maxSafeNat();
const name = fc.stringMatching(/^[a-z][a-z0-9-]{0,20}$/);
const bytes = fc.uint8Array({ maxLength: 125 });
const packet = fc.integer({ min: 1, max: 0xffff_ffff });
const action = fc.oneof(
  fc.record(
    { type: fc.constant('send'), atUs, bytes, packet, control: name },
    { requiredKeys: ['type', 'atUs', 'bytes'] },
  ),
  fc.record({ type: fc.constant('deliver'), atUs, bytes }),
  fc.record({ type: fc.constant('count'), atUs, name }),
  fc.record({ type: fc.constant('drop'), atUs, packet, cause: name }),
  fc.record({
    type: fc.constant('state'),
    atUs,
    parent: fc.option(fc.nat(0xffff)),
    rank: fc.option(fc.nat()),
    routes: fc.nat(),
  }),
  fc.record({
    type: fc.constant('log'),
    atUs,
    level: fc.constantFrom('info', 'warn'),
    message: fc.string({ unit: 'grapheme' }),
  }),
);
const given = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const pair = fc.uint8Array({ minLength: 2, maxLength: 2 });
const outcomes = {
  attempts: given(fc.nat(9)),
  ackRssiDbm: given(fc.integer({ min: -100, max: 0 })),
  failure: given(fc.constant(true)),
  deliveries: given(fc.constant(true)),
  untilUs: given(atUs),
};
const quiet = fc.oneof(
  fc.record(outcomes),
  fc.record({ ...outcomes, low: pair, high: pair, except: fc.array(fc.nat(0xffff)) }),
);
const done = fc.record({
  type: fc.constant('done'),
  step: fc.nat(),
  actions: fc.array(action),
  wakeUs: fc.option(atUs),
  quiet: given(quiet),
});
const event = fc.oneof(
  fc.record({ type: fc.constant('frame'), atUs, bytes, rssiDbm: fc.integer(), lqi: fc.nat(255) }),
  fc.record({
    type: fc.constant('sent'),
    atUs,
    status: fc.constantFrom('ok', 'no-ack', 'channel-busy'),
    attempts: fc.nat(9),
    ackRssiDbm: fc.option(fc.integer()),
  }),
  fc.record({
    type: fc.constant('payload'),
    atUs,
    direction: fc.constantFrom('upward', 'downward', 'peer', 'broadcast'),
    to: fc.nat(),
    bytes,
  }),
  fc.record({ type: fc.constant('boot'), atUs }),
);

function decodesOrRefuses(input) {
  try {
    expect(['hello', 'done', 'detail']).toContain(decodeNodeMessage(input).type);
  } catch (error) {
    expect(error).toBeInstanceOf(WireError);
  }
}

describe('the codec', () => {
  test('carries any answer unchanged, in either form', () => {
    const property = fc.property(done, fc.boolean(), (message, packed) => {
      expect(decodeNodeMessage(encodeMessage(message, packed))).toEqual(message);
    });
    fc.assert(property, seeded);
  });

  test('packs every usual answer and step, and reads them back', () => {
    const time = fc.maxSafeNat().map((us) => Math.floor(us / 4));
    const usual = (item) => item.filter(({ type }) => type !== 'log' && type !== 'boot');
    const answer = fc.record({
      type: fc.constant('done'),
      step: fc.nat(),
      actions: fc.array(usual(action)),
      wakeUs: fc.option(time),
      quiet: given(quiet.map((promise) => ({ ...promise, untilUs: 2 ** 40 }))),
    });
    const property = fc.property(answer, fc.array(usual(event)), (answer, events) => {
      const step = { type: 'step', step: 1, untilUs: Number.MAX_SAFE_INTEGER, events };
      const both = [encodeMessage(answer, true), encodeMessage(step, true)];
      expect(both.map(isPacked)).toEqual([true, true]);
      expect([decodeNodeMessage(both[0]), decodeChannelMessage(both[1])]).toEqual([answer, step]);
    });
    fc.assert(property, seeded);
  });

  test('writes a step that it cannot pack as MessagePack', () => {
    const step = { type: 'step', step: 2, untilUs: 9, events: [{ type: 'boot', atUs: 8 }] };
    expect(unpack(encodeMessage(step, true))).toEqual(step);
  });

  test('turns any packed bytes into a message or a WireError, and refuses an endless number', () => {
    const tail = fc.array(fc.oneof(fc.nat(4), fc.nat(255)), { maxLength: 40, size: 'max' });
    const messages = tail.map((octets) => Uint8Array.of(0xc1, ...octets));
    fc.assert(fc.property(messages, decodesOrRefuses), seeded);
    const endlessLength = [0xc1, 1, 0, 0, 0, 0, ...Array(200).fill(0x80), 0];
    expect(() => decodeNodeMessage(Uint8Array.from(endlessLength))).toThrow(WireError);
  });

  test('writes plain MessagePack', () => {
    // A fixmap of one pair, and two fixstrs of four bytes.
    expect(Buffer.from(encodeMessage({ type: 'ping' })).toString('latin1')).toBe(
      '\x81\xa4type\xa4ping',
    );
  });

  test('writes times past 32 bits as integers', () => {
    const encoded = encodeMessage({ type: 'step', step: 1, untilUs: 2 ** 32 + 1, events: [] });
    expect(Buffer.from(encoded).toString('hex')).toMatch(/(cf|d3)0000000100000001/);
    expect(decodeChannelMessage(encoded)).toMatchObject({ untilUs: 2 ** 32 + 1 });
  });

  test('turns any bytes, any value and any damaged message into a message or a WireError', () => {
    fc.assert(fc.property(fc.uint8Array(), decodesOrRefuses), seeded);
    fc.assert(
      fc.property(fc.jsonValue(), (actions) =>
        decodesOrRefuses(pack({ type: 'done', step: 1, actions })),
      ),
      seeded,
    );
    fc.assert(
      fc.property(fc.array(fc.jsonValue()), (values) =>
        decodesOrRefuses(pack([1, null, values, [0, ...values], values])),
      ),
      seeded,
    );
    const damaged = fc.property(done, fc.nat(), fc.nat(255), (message, place, byte) => {
      const copy = Uint8Array.from(encodeMessage(message, place % 3 === 0));
      copy[place % copy.length] = byte;
      decodesOrRefuses(copy);
    });
    fc.assert(damaged, seeded);
  });

  test("one node's odd MessagePack does not change how the next message is read", () => {
    decodesOrRefuses(Uint8Array.of(0xd4, 0x72, 0x40, 0x91, 0xa1, 0x61, 0x01));
    expect(
      decodeNodeMessage(encodeMessage({ type: 'hello', version: 1, node: 0x40 })),
    ).toMatchObject({ node: 0x40 });
  });

  test('names the field that is wrong', () => {
    const actions = [{ type: 'drop', atUs: 1, packet: 1, cause: '=cmd()' }];
    expect(() => decodeNodeMessage(pack({ type: 'done', step: 1, actions }))).toThrow(
      /"drop" whose "cause"/,
    );
    expect(() => decodeNodeMessage(new Uint8Array(LIMITS.messageBytes + 1))).toThrow(
      /the limit is/,
    );
  });
});

describe('an answer', () => {
  const check =
    (times, wakeUs = null, step = 7) =>
    () =>
      checkStepAnswer({ type: 'step', step: 7, untilUs: 200, events: [] }, 100, {
        type: 'done',
        step,
        actions: times.map((atUs) => ({ type: 'cca', atUs })),
        wakeUs,
      });

  test('may use its whole step', () => expect(check([100, 100, 199], 200)).not.toThrow());
  test('may not act before it', () => expect(check([99])).toThrow(/past/));
  test('may not act out of order', () => expect(check([150, 149])).toThrow(/past/));
  test('may not act at its end', () => expect(check([200])).toThrow(/future/));
  test('may not leave a timer inside it', () => expect(check([], 199)).toThrow(/wake-up/));
  test('must be to the open step', () => expect(check([], null, 6)).toThrow(/step 6/));
});

test('a packet id is the first four bytes, most significant first', () => {
  expect(packetIdOf(Uint8Array.of(0xff, 0, 1, 2, 9))).toBe(0xff000102);
  expect(packetIdOf(Uint8Array.of(1, 2, 3))).toBe(0);
});
