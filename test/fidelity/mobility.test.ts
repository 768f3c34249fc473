import { Clock } from '@motebed/clock';
import { scenarioFrom } from '@motebed/scenario';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMover, Field, Neighbours, place } from '@motebed/mobility';

async function roam(seed, count, mobility = {}, rest = {}) {
  const { scenario } = await scenarioFrom({
    version: 1,
    name: 'roam',
    duration: '1h',
    seed,
    protocol: 'one-hop',
    area: { width: 300, height: 200 },
    nodes: [
      {
        count,
        mobility: {
          model: 'random-waypoint',
          speed: [1, 3],
          speedEvery: '5s',
          pause: '4s',
          ...mobility,
        },
      },
    ],
    ...rest,
  });
  const clock = new Clock();
  const legs = [];
  const starts = place(scenario, 30);
  const movers = scenario.nodes.map((node) => createMover(node, scenario));
  const field = new Field(
    clock,
    scenario.area,
    50,
    starts,
    movers,
    (index, leg) => index === 0 && legs.push(leg),
  );
  return { clock, field, legs, starts };
}

const distance = (a, b) => Math.hypot(a.xM - b.xM, a.yM - b.yM);

test('a search finds the same nodes as measuring every distance, also after a forced move', async () => {
  const probes = fc.array(fc.tuple(fc.nat(3e6), fc.nat(79), fc.nat(120), fc.boolean()), {
    minLength: 10,
  });
  const property = fc.asyncProperty(fc.nat(), probes, async (seed, steps) => {
    const { clock, field } = await roam(seed, 80, { speed: [1, 30] });
    const found = new Neighbours(80);
    for (const [waitUs, index, radiusM, jump] of steps) {
      clock.runUntil(clock.nowUs + waitUs);
      if (jump) field.moveTo((index + 1) % 80, { xM: radiusM * 2, yM: index * 5 });
      field.near(index, radiusM + 0.5, found);
      const near = (other) =>
        other !== index && distance(field.position(other), field.position(index)) <= radiusM + 0.5;
      expect([...found.indices.slice(0, found.count)].sort((a, b) => a - b)).toEqual(
        [...Array(80).keys()].filter(near),
      );
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('random waypoint stays in the area, keeps to its speeds, redraws them and pauses', async () => {
  const { clock, legs } = await roam(3, 1);
  clock.runUntil(3600e6);
  for (const [i, leg] of legs.slice(0, -1).entries()) {
    const speed = Math.hypot(leg.vxMps, leg.vyMps);
    const seconds = (leg.endUs - leg.startUs) / 1e6;
    expect(distance(leg.from, legs[i + 1].from)).toBeCloseTo(speed * seconds, 6);
    expect(Math.abs(leg.from.xM - 150)).toBeLessThanOrEqual(150);
    expect(Math.abs(leg.from.yM - 100)).toBeLessThanOrEqual(100);
    if (speed === 0) expect(seconds).toBe(4);
    else expect([speed > 0.99, speed < 3, seconds <= 5]).toEqual([true, true, true]);
  }
  expect(legs.filter((leg) => leg.vxMps === 0).length).toBeGreaterThan(20);
});

test("a node's movement does not depend on how many others there are", async () => {
  const [few, many] = await Promise.all(
    [2, 50].map((count) => roam(5, count, {}, { avoidIsolation: false })),
  );
  for (const { clock } of [few, many]) clock.runUntil(100e6);
  expect(many.legs).toEqual(few.legs);
});

test('no node starts isolated, unless the scenario allows it', async () => {
  const isolated = ({ starts }) =>
    starts.filter((a) => !starts.some((b) => a !== b && distance(a, b) <= 30)).length;
  expect(isolated(await roam(1, 15))).toBe(0);
  expect(isolated(await roam(1, 15, {}, { avoidIsolation: false }))).toBeGreaterThan(0);
});
