import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RadioState } from '@motebed/medium';
import { Random } from '@motebed/random';
import { dataFrame, DISK } from '../support/air.js';
import { linked } from '../support/links.js';

const CONTIKIMAC = {
  type: 'contikimac',
  checkRateHz: 8,
  phaseLock: true,
  maxBackoffs: 5,
  maxRetries: 3,
};
const awakeUs = ({ radio }, overUs) => overUs - radio.timeInUs(RadioState.sleep);

test.each([8, 32])(
  'an idle radio is on for two CCAs of 128 us, %i times a second',
  (checkRateHz) => {
    const { nodes, clock } = linked({ ...CONTIKIMAC, checkRateHz }, DISK, [0]);
    clock.runUntil(10e6);
    expect(awakeUs(nodes[0], 10e6)).toBe(10 * checkRateHz * 2 * 128);
  },
);

test('a frame of any length reaches every neighbour once, within a cycle, whatever their phases', () => {
  const property = fc.property(fc.nat(), fc.nat(116), fc.boolean(), (seed, length, unicast) => {
    const { nodes, clock } = linked(CONTIKIMAC, DISK, [0, 10, 20, 30], seed);
    nodes[0].send(dataFrame(1, unicast ? 2 : 0xffff, 0, length));
    clock.runUntil(1e6);
    expect(nodes.map(({ received }) => received.length)).toEqual(
      unicast ? [0, 1, 0, 0] : [0, 1, 1, 1],
    );
    expect(nodes[0].results).toMatchObject([{ status: 'ok', attempts: 1 }]);
    expect(nodes[0].results[0].atUs).toBeLessThan(125_000 + 17_000);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a phase lock cuts the strobes of later frames to a few', () => {
  const [locked, free] = [true, false].map((phaseLock) => {
    const { nodes, sent, clock, at } = linked({ ...CONTIKIMAC, phaseLock }, DISK, [0, 10]);
    for (let i = 0; i < 100; i++) at(i * 1_013_000, () => nodes[0].send(dataFrame(1, 2, i)));
    clock.runUntil(110e6);
    expect(nodes[1].received).toHaveLength(100);
    return sent.filter(({ sender }) => sender.id === 1).length / 100;
  });
  // A strobe and its gap last 1904 us: half a cycle holds 33, and the guard time 3.
  expect(free).toBeGreaterThan(28);
  expect(locked).toBeLessThan(6);
});

test('an absent neighbour costs four trains of a cycle each', () => {
  const { nodes, sent, clock } = linked(CONTIKIMAC, DISK, [0, 200]);
  nodes[0].send(dataFrame(1, 2));
  clock.runUntil(10e6);
  expect(nodes[0].results).toMatchObject([{ status: 'no-ack', attempts: 4 }]);
  expect((sent.length * 1904) / 125_000).toBeCloseTo(4.15, 0);
});

test('under a jammer it sends nothing, and fast sleep keeps the radio off for 94% of the time', () => {
  const { nodes, sent, clock, medium } = linked(CONTIKIMAC, DISK, [0, 10]);
  medium.jammers.add({ name: 'j', at: { xM: 0, yM: 0 }, powerDb: 0, duty: 1, periodUs: 1000 }, 0);
  nodes[0].send(dataFrame(1, 2));
  clock.runUntil(10e6);
  expect(sent).toEqual([]);
  expect(nodes[0].results).toMatchObject([{ status: 'channel-busy' }]);
  expect(awakeUs(nodes[1], 10e6) / 10e6).toBeLessThan(0.06);
});

test('among hidden terminals every frame is answered once, and none arrives twice', () => {
  const sends = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.nat(1e6)), { maxLength: 20 });
  const property = fc.property(sends, fc.nat(), (sends, seed) => {
    const { nodes, clock, at } = linked(
      CONTIKIMAC,
      { ...DISK, interferenceRangeM: 50, rxSuccess: 0.7 },
      [0, 40, 80, 120],
      seed,
    );
    sends.forEach(([from, to, atUs], i) =>
      at(atUs, () => nodes[from].send(dataFrame(from + 1, to === from ? 0xffff : to + 1, i))),
    );
    clock.runUntil(120e6);
    expect(nodes.flatMap((node) => node.results)).toHaveLength(sends.length);
    for (const { received } of nodes) expect(new Set(received).size).toBe(received.length);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('radios that lie dormant in a silence act and spend time exactly as if each check were simulated', () => {
  const RATES_HZ = [64, 64, 50, 50];
  const specs = RATES_HZ.map((checkRateHz) => ({ ...CONTIKIMAC, checkRateHz }));
  const world = (seed, mayIdle) => linked(specs, DISK, [0, 40, 80, 120], seed, mayIdle);
  const ACTS = {
    unicast: ({ nodes }, node, turn) => nodes[node].send(dataFrame(node + 1, (node ^ 1) + 1, turn)),
    broadcast: ({ nodes }, node, turn) => nodes[node].send(dataFrame(node + 1, 0xffff, turn)),
    jam: ({ medium, clock }) =>
      medium.jammers.add(
        { name: 'j', at: { xM: 0, yM: 0 }, powerDb: 0, duty: 1, periodUs: 1000 },
        clock.nowUs,
      ),
    unjam: ({ medium }) => medium.jammers.remove('j'),
    wait() {},
  };
  // Most acts fall in a check of their node, or on one of its edges.
  const intoCheckUs = fc.oneof(fc.constantFrom(0, 1, 128, 129, 628, 629, 756, 757), fc.nat(900));
  const act = fc.tuple(fc.constantFrom(...Object.keys(ACTS)), fc.nat(3), fc.nat(8), intoCheckUs);
  const property = fc.property(fc.nat(), fc.array(act, { maxLength: 20 }), (seed, acts) => {
    const [lazy, plain] = [true, false].map((mayIdle) => {
      const setup = world(seed, mayIdle);
      const { clock, nodes, sent } = setup;
      const timesUs = acts.map(([name, node, cycles, offsetUs], turn) => {
        const cycleUs = 1e6 / RATES_HZ[node];
        const phaseUs = new Random(seed, 'link', node + 1).below(cycleUs);
        clock.runUntil((Math.ceil(clock.nowUs / cycleUs) + cycles) * cycleUs + phaseUs + offsetUs);
        ACTS[name](setup, node, turn);
        return Object.values(RadioState).map((state) => nodes[node].radio.timeInUs(state));
      });
      clock.runUntil(clock.nowUs + 200_000);
      return {
        timesUs,
        awakeUs: nodes.map((node) => awakeUs(node, clock.nowUs)),
        sent: sent.map(({ sender, startUs }) => [sender.id, startUs]),
        results: nodes.map(({ results }) => results.map(({ status, atUs }) => [status, atUs])),
      };
    });
    expect(lazy).toEqual(plain);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('in a silence no timer runs, and a radio that is stopped keeps the time that it listened', () => {
  const { nodes, clock, medium } = linked(CONTIKIMAC, DISK, [0, 10]);
  clock.runUntil(10e6);
  expect(clock.nextUs).toBe(Infinity);
  nodes[0].link.stop();
  medium.powerOff(nodes[0].radio);
  nodes[1].send(dataFrame(2, 0xffff));
  clock.runUntil(20e6);
  expect(nodes[0].radio.timeInUs(RadioState.listen)).toBe(10 * 8 * 2 * 128);
  expect(nodes[0].received).toEqual([]);
});

test('a short train rouses only the radios that check the channel while it lasts', () => {
  const xs = [0, 10, ...Array(40).fill(20)];
  const { nodes, clock } = linked(CONTIKIMAC, DISK, xs);
  nodes[0].send(dataFrame(1, 2, 0));
  clock.runUntil(1e6);
  nodes[0].send(dataFrame(1, 2, 1));
  let events = 0;
  for (; clock.nextUs < Infinity; events++) clock.fireNext();
  expect(nodes[1].received).toHaveLength(2);
  // If all were roused, each would have at least its next wake-up, and those that check far more.
  expect(events).toBeLessThan(xs.length + 20);
});
