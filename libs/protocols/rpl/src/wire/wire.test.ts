import { datagramOf, icmp, parseIp, udp } from '@motebed/sixlowpan';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isNewer, nextSequence } from '../lollipop.js';
import { decode } from './decode.js';
import { encode } from './encode.js';
import {
  decodeRoutingHeader,
  encodeRoutingHeader,
  followRoute,
  HOP_EXTENSION,
  pendingRoute,
  SOURCE_ROUTE,
} from './routing-header.js';

const SEEDED = { seed: 6550, numRuns: 300 };
const [A, B] = [parseIp('fe80::1'), parseIp('fe80::2')];
const read = (code, text) =>
  decode(icmp(A, B, 155, code, Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'))));

const [u8, u16, flag] = [fc.nat(0xff), fc.nat(0xffff), fc.boolean()];
const positive = (max) => fc.integer({ min: 1, max });
const maybe = (value) => fc.option(value, { nil: undefined });
const address = fc
  .array(u16, { minLength: 8, maxLength: 8 })
  .map((groups) => String.fromCharCode(...groups));
const message = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
const messages = fc.oneof(
  message('dis', {
    solicited: maybe(
      fc.record({ instance: maybe(u8), dodagId: maybe(address), version: maybe(u8) }),
    ),
  }),
  message('dio', {
    ...{
      instance: u8,
      version: u8,
      rank: u16,
      grounded: flag,
      mop: fc.nat(7),
      preference: fc.nat(7),
    },
    ...{ dtsn: u8, mobile: flag, corona: u8, dodagId: address },
    configuration: maybe(
      fc.record({
        ...{
          intervalDoublings: u8,
          intervalMin: u8,
          redundancy: u8,
          maxRankIncrease: u16,
          objectiveCode: u16,
        },
        ...{
          minHopRankIncrease: positive(0xffff),
          defaultLifetime: positive(255),
          lifetimeUnitS: positive(0xffff),
        },
      }),
    ),
    prefix: maybe(
      fc.record({
        lengthBits: u8,
        flags: u8,
        validS: positive(2 ** 32 - 1),
        preferredS: u16,
        address,
      }),
    ),
  }),
  message('dao', {
    ...{ instance: u8, wantsAck: flag, mobile: flag, sequence: u8, dodagId: maybe(address) },
    targets: fc.array(
      fc.record({
        address,
        lengthBits: fc.constant(128),
        pathSequence: u8,
        lifetime: u8,
        parent: maybe(address),
      }),
    ),
  }),
  message('dao-ack', { instance: u8, sequence: u8, status: u8, dodagId: maybe(address) }),
);

describe('control messages', () => {
  test('come back as they were', () => {
    fc.assert(
      fc.property(messages, (sent) => void expect(decode(encode(A, B, sent))).toEqual(sent)),
      SEEDED,
    );
  });

  test('may hold padding and unknown options', () => {
    expect(read(0, '0000 00 01020000 ee0155')).toEqual({ type: 'dis', solicited: undefined });
  });

  test('one transit option serves all the targets before it, of any prefix length', () => {
    const { targets } = read(2, '000000f0 0504 0010 fd00 0504 0010 fd01 0604 0000 07 1e');
    expect(targets).toEqual(
      ['fd00::', 'fd01::'].map((text) => ({
        address: parseIp(text),
        lengthBits: 16,
        pathSequence: 7,
        lifetime: 30,
      })),
    );
  });

  test.each([
    ['an option that runs past the end', 0, '0000 0105 00'],
    ['a target without transit information', 2, '000000f0 0504 0010 fd00'],
    [
      'a MinHopRankIncrease of zero',
      1,
      `00f00100 90000000 ${'00'.repeat(16)} 040e 00080c0a 0700 0000 0001 001e 003c`,
    ],
    ['a secured message', 0x80, '0000'],
  ])('%s is refused', (_, code, text) => expect(read(code, text)).toBeUndefined());
});

describe('routing headers', () => {
  // They differ from the last octet on, so that only `maxElided` limits the compression.
  const hops = (count) =>
    Array.from({ length: count }, (_, i) => parseIp(`fd00::${(i + 1).toString(16)}`));
  const header = (routingType, [first, ...addresses], maxElided) =>
    encodeRoutingHeader(
      { routingType, addresses, segmentsLeft: addresses.length, maxElided },
      first,
    );

  test("have the lengths of the hybrid paper's equations 1 and 2", () => {
    for (let cmpr = 0; cmpr <= 15; cmpr++) {
      for (let n = 1; n <= 20; n++) {
        const equation1 = Math.ceil(((16 - cmpr) * (n - 1) + (16 - cmpr)) / 8) * 8 + 8;
        expect(2 + header(SOURCE_ROUTE, hops(n + 1), cmpr).body.length).toBe(equation1);
      }
      const equation2 = Math.ceil((16 - cmpr) / 8) * 8 + 8;
      expect(2 + header(HOP_EXTENSION, hops(2), cmpr).body.length).toBe(equation2);
    }
  });

  const walk = (path, maxElided = 15) => {
    let datagram = datagramOf(A, path[0], 64, udp(A, B, 1, 1, new Uint8Array(0)), [
      header(SOURCE_ROUTE, path, maxElided),
    ]);
    const visited = [path[0]];
    for (let route = pendingRoute(datagram); route; route = pendingRoute(datagram)) {
      datagram = followRoute(datagram, route);
      if (typeof datagram === 'string') return datagram;
      visited.push(datagram.destination);
    }
    return visited;
  };

  test('lead through every hop in turn, however much the addresses share', () => {
    const ids = fc.uniqueArray(fc.oneof(u8, u16), { minLength: 2, maxLength: 12 });
    fc.assert(
      fc.property(ids, fc.nat(15), (chosen, maxElided) => {
        const path = chosen.map((id) => parseIp(`fd00::ff:fe00:${id.toString(16)}`));
        expect(walk(path, maxElided)).toEqual(path);
      }),
      SEEDED,
    );
  });

  test('that name a node twice, or a group, are refused', () => {
    const [a, b, c] = hops(3);
    expect(walk([a, b, a, c])).toBe('loop');
    expect(walk([a, parseIp('ff02::1')])).toBe('malformed');
  });

  test('from other stacks may compress the last address differently', () => {
    const body = Uint8Array.of(3, 2, 0xfe, 0x50, 0, 0, 7, 1, 8, 0, 0, 0, 0, 0);
    const decoded = decodeRoutingHeader({ protocol: 43, body }, parseIp('fd00::1'));
    expect(decoded.addresses).toEqual(['fd00::7', 'fd00::108'].map(parseIp));
    expect(decodeRoutingHeader({ protocol: 43, body: body.with(1, 3) }, A)).toBeUndefined();
  });
});

describe('lollipop counters', () => {
  test('compare as in the examples of RFC 6550, 7.2', () => {
    expect([isNewer(240, 5), isNewer(5, 240)]).toEqual([true, false]);
    expect([isNewer(5, 250), isNewer(250, 5)]).toEqual([true, false]);
  });

  test('wrap to zero from both 255 and 127', () => {
    expect([255, 127, 128].map(nextSequence)).toEqual([0, 0, 129]);
  });

  test('are newer for sixteen steps from any value, and never both ways', () => {
    for (let from = 0; from < 256; from++) {
      for (let step = 1, to = nextSequence(from); step <= 16; step++, to = nextSequence(to))
        expect([isNewer(to, from), isNewer(from, to)]).toEqual([true, false]);
    }
    expect([isNewer(60, 10), isNewer(10, 60), isNewer(9, 9)]).toEqual([false, false, false]);
  });
});
