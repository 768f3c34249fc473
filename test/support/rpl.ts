/** Small networks for the tests of RPL. */
import { simulateCleanly } from './simulate.js';

export const DOWNWARD_MODES = [
  'rpl-storing',
  'rpl-non-storing',
  'rpl-hybrid',
  'merpl',
  'd-rpl',
  'dualmop-rpl',
];
export const VARIANTS = [...DOWNWARD_MODES, 'rpl-rrd-plus', 'co-rpl', 'me-rpl', 'rt-rpl'];
export const DISK = { model: 'unit-disk', range: 50, interferenceRange: 100 };

/** A node on a lattice of 40 m, where it hears its four nearest neighbours and no others. */
export const at = (column: number, row: number, more = {}) => ({
  position: [40 * column, 40 * row],
  ...more,
});

export const network = (protocol: unknown, nodes: unknown[], more = {}) => ({
  duration: '120s',
  protocol,
  area: { width: 1000, height: 200 },
  radio: DISK,
  nodes,
  ...more,
});

/** The root in a corner, eight hops from the furthest node. */
export const GRID = [
  at(0, 0, { role: 'sink' }),
  ...Array.from({ length: 24 }, (_, i) => at((i + 1) % 5, Math.floor((i + 1) / 5))),
];

/**
 *             4 - 5 - 6 (leaf)
 *             |
 *     1 - 2 - 3
 *             |
 *             7 - 8 - 9 (leaf)
 */
export const FORK = [
  at(0, 1, { role: 'sink' }),
  at(1, 1),
  at(2, 1),
  ...[0, 2].flatMap((row) => [at(2, row), at(3, row), at(4, row, { role: 'leaf' })]),
];

/** As `simulateCleanly`, with the nodes that each packet passed in unicasts. */
export async function traced(document: unknown, options = {}) {
  const paths = new Map<number, number[]>();
  const observer = {
    onHop: ({ id, source }, _from, to) => void paths.set(id, [...(paths.get(id) ?? [source]), to]),
  };
  const result = await simulateCleanly(document, { ...options, extensions: [{ observer }] });
  return { ...result, paths };
}
