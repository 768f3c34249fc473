import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { at, FORK, GRID, network, traced } from '../support/rpl.js';
import { simulateCleanly } from '../support/simulate.js';
import { readWithTshark } from '../support/tshark.js';

const flow = { start: '60s', stop: '115s' };
const toAll = { downward: { ...flow, every: '500ms', order: 'round-robin' } };
const withStoring = (nodes, stores) =>
  nodes.map((node, i) => ({ ...node, protocol: { storing: stores(i + 1) } }));

describe("node-to-node paths, as in the hybrid paper's table 1", () => {
  async function pathsOf(protocol, from, to, nodes = FORK) {
    const traffic = { peer: { ...flow, every: '10s', from, to } };
    const { paths, summary } = await traced(network(protocol, nodes, { traffic }));
    expect(summary.peer.deliveryRatio).toBe(1);
    return [...new Set([...paths.values()].map((path) => path.join('')))];
  }
  const ancestor = '6543789';
  const root = '65432123789';

  test.each([
    ['rpl-storing', ancestor],
    ['rpl-non-storing', root],
    ['merpl', root],
    ['dualmop-rpl', ancestor],
    ['rpl-hybrid', root],
  ])('%s takes a packet between leaves along %s', async (protocol, path) => {
    expect(await pathsOf(protocol, 6, 9)).toEqual([path]);
  });

  test('rpl-hybrid turns at the common ancestor between routers', async () => {
    expect(await pathsOf('rpl-hybrid', 5, 8)).toEqual(['54378']);
  });

  test('d-rpl goes through the root', async () => {
    expect(await pathsOf('d-rpl', 6, 9)).toEqual([root]);
  });

  test('dualmop-rpl turns at the first common ancestor that stores', async () => {
    expect(
      await pathsOf(
        'dualmop-rpl',
        6,
        9,
        withStoring(FORK, (id) => id === 3),
      ),
    ).toEqual([ancestor]);
    expect(
      await pathsOf(
        'dualmop-rpl',
        6,
        9,
        withStoring(FORK, (id) => id === 2),
      ),
    ).toEqual(['654323789']);
  });
});

describe("routing headers on the paper's line, as tshark measures them", () => {
  async function lengthsByHops(protocol) {
    const outDir = scratch();
    await simulateCleanly(readFileSync('scenarios/rpl-hybrid-line.yaml', 'utf8'), {
      outDir,
      overrides: { protocol, duration: '200s' },
    });
    const lengths = {};
    for (const { fields } of await readWithTshark(join(outDir, 'frames.pcap'), 'fd00:2ff::')) {
      // On the last hop the destination is the leaf, and leaf 9 is two hops away.
      const leaf = parseInt(fields['ipv6.dst']?.[0].split(':').at(-1), 16);
      if (fields['udp.length'] && leaf >= 9)
        lengths[leaf - 7] = Number(fields['ipv6.routing.len_oct'] ?? 0);
    }
    return lengths;
  }

  test('a source routing header grows by 8 bytes a hop (equation 1, with 8 octets elided)', async () => {
    expect(await lengthsByHops('rpl-non-storing')).toEqual({
      2: 16,
      3: 24,
      4: 32,
      5: 40,
      6: 48,
      7: 56,
      8: 64,
    });
  });

  test('a hop extension header is 16 bytes at any depth (equation 2)', async () => {
    expect(Object.values(await lengthsByHops('rpl-hybrid'))).toEqual(Array(7).fill(16));
  });

  test('storing mode has none', async () => {
    expect(Object.values(await lengthsByHops('rpl-storing'))).toEqual(Array(7).fill(0));
  });
});

test.each([2, 3, 4])(
  'with 16 routers, 35 leaves and 20 entries, full tables cost storing mode packets and hybrid mode none (seed %i)',
  async (seed) => {
    const [storing, hybrid] = await Promise.all(
      ['rpl-storing', 'rpl-hybrid'].map(async (protocol) => {
        const overrides = { protocol, seed, duration: '600s' };
        return (
          await simulateCleanly(readFileSync('scenarios/rpl-hybrid-grid.yaml', 'utf8'), {
            overrides,
          })
        ).summary;
      }),
    );
    expect(storing.routes.max).toBe(20);
    expect(storing.downward.lost['route-table-full']).toBeGreaterThan(0);
    expect(hybrid.routes.max).toBeLessThan(16);
    expect(hybrid.downward.lost).not.toHaveProperty('route-table-full');
    expect(hybrid.downward.deliveryRatio).toBeGreaterThanOrEqual(0.99);
  },
);

test.each([
  ['rpl-storing', [8, 7, 6, 2, 1, 0, 2, 1, 0]],
  ['rpl-non-storing', [8, 0, 0, 0, 0, 0, 0, 0, 0]],
  ['rpl-hybrid', [8, 5, 4, 1, 0, 0, 1, 0, 0]],
])('%s keeps as many routes in each node as its mode needs', async (protocol, routes) => {
  const { nodes } = await simulateCleanly(network(protocol, FORK));
  expect(nodes.map((node) => node.routes)).toEqual(routes);
});

describe('with tables of four entries on a 5 x 5 grid', () => {
  const run = (name, params = {}) =>
    simulateCleanly(network({ name, maxRoutes: 4, ...params }, GRID, { traffic: toAll }));

  test.each([
    ['evict', 'route-table-full'],
    ['reject', 'no-route'],
  ])('storing mode that will %s loses most packets as %s', async (whenFull, cause) => {
    const { summary } = await run('rpl-storing', { whenFull });
    expect(summary.downward.lost[cause]).toBeGreaterThan(summary.downward.generated / 2);
  });

  test.each([
    ['merpl', 'sub-dodags-handed-over'],
    ['d-rpl', 'multicasts'],
  ])('%s reaches every node, by %s', async (name, counter) => {
    const { summary, packets } = await run(name);
    expect(summary.routes.max).toBe(4);
    expect(summary.counters[counter]).toBeGreaterThan(0);
    expect(summary.downward.deliveryRatio).toBeGreaterThanOrEqual(0.95);
    expect(new Set(packets.flatMap(({ delivery }) => delivery?.node ?? [])).size).toBe(24);
  });
});

test("a full merpl router hands over its largest child's sub-DODAG, and keeps the other", async () => {
  // Below router 2 are the branch 3 - 4 - 5 - 6, and node 7.
  const nodes = [
    at(0, 0, { role: 'sink' }),
    at(1, 0),
    at(2, 0),
    at(3, 0),
    at(4, 0),
    at(5, 0),
    at(1, 1),
  ];
  const result = await simulateCleanly(
    network({ name: 'merpl', maxRoutes: 4 }, nodes, { traffic: toAll }),
  );
  expect(result.nodes.map(({ routes }) => routes)).toEqual([6, 1, 3, 2, 1, 0, 0]);
  expect(result.summary.downward.deliveryRatio).toBe(1);
});

describe('storing and non-storing routers in one DODAG', () => {
  test.each([2, 3])('reach every node under dualmop-rpl, when one in %i stores', async (n) => {
    const stores = (id) => id % n === 0;
    const { summary, nodes } = await simulateCleanly(
      network('dualmop-rpl', withStoring(GRID, stores), { traffic: toAll }),
    );
    expect(summary.downward.deliveryRatio).toBeGreaterThanOrEqual(0.95);
    expect(nodes.filter(({ id, maxRoutes }) => id > 1 && !stores(id) && maxRoutes > 0)).toEqual([]);
  });

  test('split the network under plain RPL, where a router of the other mode is only a leaf', async () => {
    const nodes = FORK.map((node, i) =>
      i === 2 ? { ...node, protocol: 'rpl-non-storing' } : node,
    );
    const { packets } = await simulateCleanly(network('rpl-storing', nodes, { traffic: toAll }));
    expect(new Set(packets.flatMap(({ delivery }) => delivery?.node ?? []))).toEqual(
      new Set([2, 3]),
    );
  });
});

test('a leaf that moves away leaves a stale route in storing mode, and none in hybrid mode', async () => {
  const routesAtFormerParent = async (protocol) => {
    const { nodes } = await simulateCleanly(
      network(protocol, FORK, {
        traffic: { upward: { from: 6, every: '1s', start: '40s' } },
        faults: [{ at: '60s', move: { node: 6, to: [120, 120] } }],
      }),
    );
    expect(nodes[5].parent).toBe(8);
    return nodes[4].routes;
  };
  expect(await routesAtFormerParent('rpl-storing')).toBe(1);
  expect(await routesAtFormerParent('rpl-hybrid')).toBe(0);
});
