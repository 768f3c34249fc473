import { longAddressOf } from '@motebed/ieee802154';
import { BROADCAST } from '@motebed/mote';
import { findProtocol } from '@motebed/registry';
import { rplStoring } from '@motebed/rpl';
import {
  datagramOf,
  formatIp,
  hasValidChecksum,
  icmp,
  parseIp,
  surroundings,
  toFrames,
} from '@motebed/sixlowpan';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode } from '../../libs/protocols/rpl/src/wire/encode.js';
import {
  ALL_RPL_NODES,
  Bench,
  CONFIGURATION,
  dao,
  dio,
  gapsS,
  INFINITE,
  ip,
  local,
  only,
  packet,
  S,
  target,
} from '../support/rpl-bench.js';
import { VARIANTS } from '../support/rpl.js';

const DIS = { type: 'dis' };
const [DOWN, RANK_ERROR, FORWARDING_ERROR] = [0x80, 0x40, 0x20];

/** At rank 768 below node 4, having said so. */
function joined(params = {}, options = {}) {
  const bench = new Bench(rplStoring, params, options);
  bench.broadcast(4, dio(512));
  bench.live(5 * S);
  return bench;
}

describe('Trickle', () => {
  test('sends once in the second half of each interval, which doubles up to its limit', () => {
    const root = new Bench(
      rplStoring,
      { dioIntervalMin: 10, dioIntervalDoublings: 3 },
      { role: 'sink' },
    );
    const times = root.live(23 * 1_024_000).map(({ atUs }) => atUs / 1_024_000);
    const ends = [0, 1, 3, 7, 15, 23];
    expect(times).toHaveLength(5);
    times.forEach((time, i) => {
      expect(time).toBeGreaterThanOrEqual((ends[i] + ends[i + 1]) / 2);
      expect(time).toBeLessThan(ends[i + 1]);
    });
  });

  test.each([
    [9, 1],
    [10, 0],
  ])('after %i consistent DIOs it sends %i', (heard, sent) => {
    const bench = new Bench(rplStoring);
    for (let i = 0; i <= heard; i++) bench.broadcast(4, dio(512));
    expect(only(bench.live(4.096 * S), 'dio')).toHaveLength(sent);
  });

  test('a multicast DIS starts it over, unless it asks for another DODAG; a unicast one is answered', () => {
    const bench = joined();
    bench.live(130 * S);
    bench.broadcast(5, { ...DIS, solicited: { dodagId: ip(2) } });
    bench.unicast(5, DIS);
    expect(only(bench.live(5 * S), 'dio')).toMatchObject([{ to: 5, rank: 768 }]);
    bench.broadcast(5, DIS);
    expect(only(bench.live(5 * S), 'dio')).toMatchObject([{ to: BROADCAST }]);
  });
});

describe('parents', () => {
  test('OF0 adds three steps by default, and changes parent for any gain but not for a tie', () => {
    const bench = new Bench(rplStoring, { stepOfRank: undefined });
    bench.broadcast(4, dio(1024));
    bench.broadcast(5, dio(1024));
    expect(bench.state).toMatchObject({ parent: 4, rank: 1024 + 3 * 256 });
    bench.broadcast(6, dio(1023));
    expect(bench.state.parent).toBe(6);
  });

  test('MRHOF changes parent for a gain of 192, and not for less', () => {
    const bench = new Bench(rplStoring);
    const configuration = { ...CONFIGURATION, objectiveCode: 1 };
    for (const [id, rank, parent] of [
      [4, 800, 4],
      [5, 609, 4],
      [6, 608, 6],
    ]) {
      bench.broadcast(id, dio(rank, { configuration }));
      expect(bench.state.parent).toBe(parent);
    }
  });

  test('a grounded DODAG comes before a preferred one, and that before a near one', () => {
    const bench = new Bench(rplStoring);
    bench.broadcast(2, dio(256, { dodagId: ip(2), grounded: false, preference: 7 }));
    bench.broadcast(4, dio(512));
    expect(bench.state.parent).toBe(4);
    bench.broadcast(5, dio(768, { dodagId: ip(3), preference: 1 }));
    expect(bench.state.parent).toBe(5);
  });

  test('a node that loses its parent takes a sibling, but never one that may be its child', () => {
    const bench = joined();
    bench.broadcast(5, dio(768));
    bench.broadcast(6, dio(1024));
    bench.broadcast(4, dio(INFINITE));
    expect(bench.state).toMatchObject({ parent: 5, rank: 1024 });
    bench.broadcast(5, dio(INFINITE));
    expect(bench.state.parent).toBeNull();
    expect(bench.live(S)).toMatchObject([
      { type: 'dio', rank: INFINITE },
      { type: 'dis', to: BROADCAST },
    ]);
  });

  test('it follows its parent down by MaxRankIncrease, and no further', () => {
    const bench = joined();
    bench.broadcast(4, dio(512 + 768));
    expect(bench.state.parent).toBe(4);
    bench.broadcast(4, dio(512 + 769));
    expect(bench.state.parent).toBeNull();
  });

  test('a new version wins over any rank, and the old one is then no way up', () => {
    const bench = joined();
    bench.broadcast(6, dio(2048, { version: 241 }));
    bench.broadcast(4, dio(512));
    expect(bench.state).toMatchObject({ parent: 6, rank: 2304 });
    expect(only(bench.live(5 * S), 'dio')).toMatchObject([{ version: 241 }]);
  });

  test('a root that hears of a later version than its own goes one better', () => {
    const root = new Bench(rplStoring, {}, { role: 'sink' });
    root.broadcast(4, dio(512, { version: 245 }));
    expect(root.live(5 * S)).toMatchObject([{ version: 246, rank: 256 }]);
  });

  test('a silent parent is probed and given up, and what waited for it goes to the next', () => {
    const bench = joined();
    bench.broadcast(5, dio(512));
    bench.answer = ({ to }) => ({ status: to === 4 ? 'no-ack' : 'ok' });
    expect(only(bench.live(160 * S), 'dis').map(({ to }) => to)).toEqual([4, 4, 4]);
    expect(bench.state.parent).toBe(5);

    bench.broadcast(6, dio(512));
    bench.answer = () => undefined;
    for (const id of [1, 2, 3, 4]) bench.offer('upward', 1, id);
    bench.answer = ({ to }) => ({ status: to === 5 ? 'no-ack' : 'ok' });
    bench.advance(0);
    expect(bench.sent.map(({ packet, to }) => [packet, to])).toEqual([
      [1, 5],
      [2, 5],
      [3, 5],
      [4, 6],
    ]);
  });

  test.each([
    ['is a leaf', { role: 'leaf' }, {}],
    [
      'does not know the objective function',
      {},
      { configuration: { ...CONFIGURATION, objectiveCode: 9 } },
    ],
  ])('a node that %s joins, but sends no DIO and forwards nothing', (_, options, more) => {
    const bench = new Bench(rplStoring, {}, options);
    bench.broadcast(4, dio(512, more));
    bench.give(12, packet(12, 1));
    expect(bench.live(60 * S)).toMatchObject([{ type: 'dao', to: 4 }]);
    expect(bench.dropped).toEqual([{ packet: 5, cause: 'no-route' }]);
  });
});

describe('DAOs', () => {
  test('are repeated, ever more slowly, until acknowledged', () => {
    const bench = new Bench(rplStoring);
    bench.broadcast(4, dio(512));
    bench.advance(30 * S);
    const gaps = gapsS(bench.output('dao'));
    expect(gaps.slice(0, 3).map((gap) => Math.floor(Math.log2(gap)))).toEqual([1, 2, 3]);
    expect(only(bench.live(200 * S), 'dao')).toHaveLength(1);
  });

  test('go once if they ask for no answer', () => {
    const bench = new Bench(rplStoring, { daoAck: false });
    bench.broadcast(4, dio(512));
    bench.advance(60 * S);
    expect(bench.output('dao')).toMatchObject([{ wantsAck: false }]);
  });

  test('reach the new parent before a No-Path reaches the old, for the nodes below too', () => {
    const bench = joined();
    bench.unicast(12, dao([target(12)]));
    const { dtsn } = only(bench.live(20 * S), 'dio')[0];
    bench.broadcast(1, dio(256));
    const sent = bench.live(10 * S);
    expect(only(sent, 'dio')[0].dtsn).not.toBe(dtsn);
    bench.unicast(12, dao([target(12, 241)]));
    expect(only([...sent, ...bench.live(10 * S)], 'dao')).toMatchObject([
      { to: 1, targets: [target(9, 241)] },
      { to: 4, targets: [target(9, 241, 0)] },
      { to: 1, targets: [target(12, 241)] },
      { to: 4, targets: [target(12, 241, 0)] },
    ]);
  });

  test('a late DAO, or a No-Path over the old way, leaves the newer route alone', () => {
    const bench = joined();
    bench.unicast(12, dao([target(20, 242)]));
    bench.unicast(13, dao([target(20, 241)]));
    bench.unicast(13, dao([target(20, 242, 0)]));
    bench.give(4, packet(1, 20));
    expect(bench.output('data')).toMatchObject([{ to: 12 }]);
    bench.unicast(12, dao([target(20, 242, 0)]));
    expect(bench.state.routes).toBe(0);
    expect(only(bench.live(S), 'dao')).toMatchObject([{ to: 4, targets: [target(20, 242, 0)] }]);
  });

  test.each([
    ['evict', 0],
    ['reject', 128],
  ])('a full table that will %s answers with status %i', (whenFull, status) => {
    const bench = joined({ maxRoutes: 1, whenFull });
    for (const id of [12, 13]) bench.unicast(id, dao([target(id)]));
    expect(bench.output('dao-ack')).toMatchObject([
      { to: 12, status: 0, sequence: 7 },
      { to: 13, status },
    ]);
    expect(bench.tables()[2].rows.map(([address]) => address)).toEqual([
      formatIp(ip(status ? 12 : 13)),
    ]);
  });
});

describe('forwarding', () => {
  test('a router writes its DAGRank into the option, and takes one from the hop limit', () => {
    const bench = joined();
    bench.give(12, packet(12, 1, { flags: 0, senderRank: 4 }));
    bench.give(12, packet(12, 1, undefined, 1));
    expect(bench.output()).toMatchObject([
      { to: 4, option: { flags: 0, senderRank: 3 }, datagram: { hopLimit: 63 } },
    ]);
    expect(bench.dropped).toEqual([{ packet: 5, cause: 'hop-limit' }]);
  });

  test('the first rank error is marked, and the second is a loop', () => {
    const bench = joined();
    bench.give(12, packet(12, 1, { flags: 0, senderRank: 2 }));
    bench.give(12, packet(12, 1, { flags: RANK_ERROR, senderRank: 2 }));
    expect(bench.output()).toMatchObject([{ option: { flags: RANK_ERROR } }]);
    expect(bench.dropped).toEqual([{ packet: 5, cause: 'loop' }]);
  });

  test('a parent that sends upward through its child is dropped', () => {
    const bench = joined();
    bench.give(4, packet(4, 1));
    expect(bench.state.parent).toBeNull();
  });

  test('a packet that a child returns takes the route away, and goes back further', () => {
    const bench = joined();
    bench.unicast(12, dao([target(20)]));
    bench.give(12, packet(1, 20, { flags: DOWN | FORWARDING_ERROR, senderRank: 4 }));
    expect(bench.state.routes).toBe(0);
    expect(bench.output('data')).toMatchObject([
      { to: 4, option: { flags: DOWN | FORWARDING_ERROR } },
    ]);
  });

  test('a fragment that fails takes the rest of its datagram with it', () => {
    const bench = joined();
    bench.answer = () => ({ status: 'no-ack' });
    bench.offer('upward', 1, 5, 300);
    expect(bench.sent).toHaveLength(1);
    expect(bench.dropped).toEqual([{ packet: 5, cause: 'no-ack' }]);
  });
});

describe('with another stack', () => {
  const params = { addressing: 'long', contextCompression: false, rplOption: false };
  const [ROOT, SELF] = [longAddressOf(1), longAddressOf(9)];
  const [root, self] = [parseIp('2001:db8::1'), parseIp('2001:db8::9')];
  const prefix = {
    lengthBits: 64,
    flags: 0x40,
    validS: 1e6,
    preferredS: 1e6,
    address: parseIp('2001:db8::'),
  };
  const configuration = {
    ...CONFIGURATION,
    intervalMin: 3,
    maxRankIncrease: 0,
    defaultLifetime: 5,
  };
  const foreign = dio(256, { instance: 1, dodagId: root, prefix, configuration });

  test('a node asks for the configuration, and then takes all that the DODAG says', () => {
    const bench = new Bench(rplStoring, params);
    bench.broadcast(ROOT, { ...foreign, configuration: undefined });
    expect(bench.output()).toMatchObject([{ type: 'dis', from: SELF, to: ROOT }]);
    bench.unicast(ROOT, foreign, SELF);
    const sent = bench.live(2 * S);
    expect(sent[0]).toMatchObject({
      type: 'dio',
      instance: 1,
      rank: 512,
      configuration,
      prefix: { address: self },
    });
    expect(only(sent, 'dao')).toMatchObject([
      { to: ROOT, instance: 1, targets: [{ address: self, lifetime: 5 }] },
    ]);
  });

  test('it answers a ping that comes in fragments, with no extension header', () => {
    const bench = new Bench(rplStoring, params);
    bench.broadcast(ROOT, foreign);
    const data = Uint8Array.from({ length: 204 }, (_, i) => i);
    bench.give(ROOT, datagramOf(root, self, 64, icmp(root, self, 128, 0, data)), SELF);
    const [{ datagram }] = bench.output('data');
    expect(datagram).toMatchObject({
      source: self,
      destination: root,
      extensions: [],
      upper: { icmpType: 129, data },
    });
    expect(hasValidChecksum(self, root, datagram.upper)).toBe(true);
  });
});

describe('bad frames', () => {
  test('are counted and dropped', () => {
    const bench = joined();
    const good = packet(1, 9);
    bench.receive(4, new Uint8Array(0));
    bench.receive(4, Uint8Array.of(0x31, 1, 2, 3));
    bench.give(4, { ...good, upper: { ...good.upper, checksum: good.upper.checksum ^ 1 } });
    bench.give(4, {
      ...good,
      extensions: [{ protocol: 43, body: Uint8Array.of(0, 1, 0, 0, 0, 0) }],
    });
    bench.give(4, {
      ...good,
      extensions: [{ protocol: 0, body: Uint8Array.of(0x7e, 4, 0, 0, 0, 0) }],
    });
    bench.give(
      4,
      datagramOf(local(4), local(9), 64, icmp(local(4), local(9), 155, 1, new Uint8Array(5))),
    );
    bench.broadcast(5, dio(0));
    expect(bench.counted).toEqual(Array(7).fill('malformed'));
    expect([bench.delivered, bench.output(), bench.state.parent]).toEqual([[], [], 4]);
  });

  test.each(VARIANTS)('never crash a node of %s, though their checksums are right', (name) => {
    const definition = findProtocol(name);
    const mop = { 'rpl-non-storing': 1, 'd-rpl': 3 }[name] ?? 2;
    const messages = [
      DIS,
      ...[256, 512, 768, INFINITE].map((rank) => dio(rank, { mop })),
      dio(512, { mop, version: 241 }),
      dao([target(12), { ...target(13), parent: ip(12) }, { ...target(12), parent: ip(13) }], {
        mobile: true,
      }),
      dao([target(14), target(12, 241, 0), { ...target(1), address: parseIp('ff13::d') }]),
      { type: 'dao-ack', instance: 0, sequence: 240, status: 128 },
    ];
    const step = fc.record({
      from: fc.constantFrom(4, 5, 12),
      message: fc.constantFrom(...messages),
      route: fc.nat(2),
      damage: fc.array(fc.tuple(fc.nat(80), fc.constantFrom(0, 1, 128, 255)), { maxLength: 2 }),
      ack: fc.boolean(),
      waitUs: fc.constantFrom(0, 0, S, 3 * S),
    });
    fc.assert(
      fc.property(
        fc.constantFrom('sink', 'router', 'leaf'),
        fc.array(step, { maxLength: 25, size: 'max' }),
        (role, steps) => {
          const bench = new Bench(
            definition,
            { maxRoutes: 2, maxRootRoutes: 3, maxCandidates: 2 },
            { role },
          );
          for (const { from, message, route, damage, ack, waitUs } of steps) {
            const source = route === 2 ? ip(from) : local(from);
            const destination = [ALL_RPL_NODES, local(bench.id), ip(bench.id)][route];
            const damaged = (bytes) =>
              damage.reduce((each, [at, value]) => each.with(at % each.length, value), bytes);
            const { code, data } = encode(source, destination, message);
            bench.answer = () => ({ status: ack ? 'ok' : 'no-ack' });
            bench.give(
              from,
              datagramOf(
                source,
                destination,
                64,
                icmp(source, destination, 155, code, damaged(data)),
              ),
            );
            const [frame] = toFrames(
              packet(from, 13, { flags: 0, senderRank: 3 }),
              surroundings(from, bench.id, []),
              116,
              0,
            );
            bench.receive(from, damaged(frame));
            bench.offer('peer', 12, 6);
            bench.advance(waitUs);
          }
          expect(bench.state.routes).toBeLessThanOrEqual(role === 'sink' ? 3 : 2);
          expect(bench.tables()[0].title).toBe('DODAG');
        },
      ),
      { seed: 4, numRuns: 60 },
    );
  });
});
