import { PROTOCOLS } from '@motebed/registry';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulateCleanly } from '../support/simulate.js';

const NODES = 8;
const id = fc.integer({ min: 1, max: NODES });
const ids = fc.uniqueArray(id, { minLength: 1, maxLength: 4 });
const point = fc.tuple(fc.nat(120), fc.nat(120));
const link = fc
  .tuple(fc.uniqueArray(id, { minLength: 2, maxLength: 2 }), fc.boolean())
  .map(([[from, to], bothWays]) => ({ from, to, bothWays }));
const fault = fc.oneof(
  ...['kill', 'restart', 'freeze', 'thaw'].map((type) => ids.map((nodes) => ({ [type]: nodes }))),
  ids.map((nodes) => ({ partition: [nodes] })),
  fc.constantFrom({ heal: true }, { unjam: true }),
  link.map((cut) => ({ cut })),
  link.map((mend) => ({ mend })),
  link.map((ends) => ({ degrade: { ...ends, loss: 0.5 } })),
  fc.record({ jam: fc.record({ position: point, duty: fc.constantFrom(0.1, 1) }) }),
  fc.record({ move: fc.record({ node: id, to: point }) }),
  fc.record({ command: fc.record({ to: fc.integer({ min: 2, max: NODES }) }) }),
  ids.map((nodes) => ({ churn: { nodes, meanUp: '3s', meanDown: '1s' } })),
);
// Whole seconds too, so that faults often share a microsecond.
const at = fc.oneof(
  fc.nat(30).map((s) => `${s}s`),
  fc.nat(30e6).map((us) => `${us}us`),
);
const schedule = fc.array(
  fc.tuple(at, fault).map(([time, action]) => ({ at: time, ...action })),
  {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  },
);

const scenario = (protocol: string, seed: number, faults: object[]) => ({
  duration: '40s',
  seed,
  protocol,
  gps: true,
  area: { width: 120, height: 120 },
  nodes: [{ role: 'sink' }, { count: NODES - 1, mobility: { model: 'random-waypoint', speed: 3 } }],
  traffic: { upward: { every: '500ms' }, downward: { every: '500ms' } },
  faults,
});

test.each([
  ['adup', 200],
  ...PROTOCOLS.filter(
    ({ name, directions }) => name !== 'adup' && directions.includes('downward'),
  ).map(({ name }) => [name, 12] as const),
])(
  '%s survives %i random fault schedules with no crash and a balanced ledger',
  async (protocol, numRuns) => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), schedule, async (seed, faults) => {
        const { summary } = await simulateCleanly(scenario(protocol, seed, faults));
        expect(summary.complete).toBe(true);
      }),
      { seed: 3, numRuns, endOnFailure: true },
    );
  },
);

test('random schedules give one digest in-process and as processes', async () => {
  for (const [seed, faults] of fc.sample(schedule, { seed: 4, numRuns: 3 }).entries()) {
    const document = scenario('adup', seed, faults);
    const local = await simulateCleanly(document);
    const remote = await simulateCleanly(document, { mode: 'processes' });
    expect(remote.summary.digest).toBe(local.summary.digest);
  }
});
