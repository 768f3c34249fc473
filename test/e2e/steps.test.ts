import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NodeLost, Simulation } from '@motebed/engine';
import { Mote } from '@motebed/mote';
import { Random } from '@motebed/random';
import { PROTOCOLS, resolveProtocol } from '@motebed/registry';
import { scenarioFrom } from '@motebed/scenario';
import {
  checkStepAnswer,
  decodeChannelMessage,
  decodeNodeMessage,
  encodeMessage,
  WireError,
  withoutPromised,
} from '@motebed/wire';

const SECOND = 1e6;
const local = (welcome, outlet) => new Mote(resolveProtocol(welcome.protocol), welcome, outlet);

/** Nodes behind the radio protocol, whose answers come back in a random order. */
function remote(random: Random, promise = (mote) => mote.promise(), keeps = (_action) => true) {
  return (welcome) => {
    const actions = [];
    const mote = local(welcome, { emit: (action) => actions.push(action) });
    let steps = 0;
    let isStepping = false;
    return {
      async step(events, fromUs, untilUs, promised) {
        expect(isStepping).toBe(false);
        isStepping = true;
        const step = { type: 'step', step: ++steps, untilUs, events } as const;
        for (const event of decodeChannelMessage(encodeMessage(step, true)).events)
          mote.handle(event);
        mote.advance(untilUs);
        const wakeUs = mote.wakeUs < Infinity ? mote.wakeUs : null;
        const done = {
          type: 'done',
          step: steps,
          actions: actions.splice(0).filter(keeps),
          wakeUs,
        } as const;
        let answer = decodeNodeMessage(encodeMessage({ ...done, quiet: promise(mote) }, true));
        for (let ticks = random.below(40); ticks > 0; ticks--) await undefined;
        isStepping = false;
        try {
          answer = withoutPromised(answer, promised);
          checkStepAnswer(step, fromUs, answer);
        } catch (error) {
          throw error instanceof WireError ? new NodeLost(error.message) : error;
        }
        return answer;
      },
      async inspect(takeDeferred) {
        for (const event of takeDeferred()) mote.handle(event);
        return mote.inspect();
      },
      end() {
        if (isStepping) throw new Error('a node was ended while its step was out');
      },
    };
  };
}

const network = (protocol, seed, more = {}) => ({
  seed,
  protocol,
  duration: '30s',
  area: { width: 110, height: 110 },
  gps: true,
  nodes: [
    { role: 'sink', position: [55, 55] },
    { count: 8, mobility: { model: 'random-waypoint', speed: [2, 8] } },
    // These die in the middle of the run, at times that no fault marks.
    { count: 3, battery: '1.2J' },
  ],
  traffic: { upward: { every: '1s', bytes: 20 }, downward: { every: '1s', bytes: 20 } },
  faults: [
    { at: '8s', freeze: [2, 3] },
    { at: '11s', thaw: [2, 3] },
    { at: '14s', kill: [4] },
    { at: '17s', restart: [4, 5] },
  ],
  ...more,
});

/** Runs in slices of random length. With `inspects`, it looks at a node after each. */
async function run(document, createNode, { inspects = false } = {}) {
  const { scenario } = await scenarioFrom(document);
  const log = [];
  const simulation = new Simulation(scenario, createNode, [
    {
      onState: (...args) => log.push(args),
      onFault: ({ atUs, fault, origin, reason }) => log.push([atUs, fault, origin, reason]),
    },
  ]);
  const random = new Random(scenario.seed, 'slices');
  const details = [];
  while (simulation.nowUs < scenario.durationUs) {
    await simulation.advance(
      Math.min(scenario.durationUs, simulation.nowUs + 1 + random.below(SECOND)),
    );
    const detail = inspects && (await random.pick(simulation.stations)!.inspect());
    // The last column counts down from a node's own clock, which stands at its last event or timer.
    if (detail) details.push([detail.queued, detail.tables[0].rows.map((row) => row.slice(0, -1))]);
  }
  const { counters, lookahead } = simulation.context;
  return { result: { digest: simulation.digestNow(), log, details, counters }, lookahead };
}

describe('nodes that make promises, and answer in any order, give the run of local ones', () => {
  test.each(PROTOCOLS.map(({ name }) => name))('%s', async (name) => {
    const document = network(name, 1, name === 'ttdd' ? { link: 'dcf' } : {});
    const { result } = await run(document, remote(new Random(1, 'order')));
    expect(result).toEqual((await run(document, local)).result);
  });

  test('also with other settings, and while they are inspected', async () => {
    const protocol = fc.oneof(
      fc.record({
        name: fc.constant('adup'),
        rankUpdate: fc.constantFrom('keep-parent', 'best-parent'),
        ackRssi: fc.boolean(),
        removeOnNoAck: fc.boolean(),
      }),
      fc.record({
        name: fc.constantFrom('rpl-storing', 'rpl-non-storing'),
        probeAfter: fc.constantFrom('0s', '300ms', '2min'),
      }),
    );
    const link = fc.constantFrom('csma', 'csma', 'contikimac');
    const property = fc.asyncProperty(protocol, link, fc.nat(), async (protocol, link, seed) => {
      const document = network({ ...protocol }, seed, { link });
      const options = { inspects: true };
      const { result } = await run(document, remote(new Random(seed, 'order')), options);
      expect(result).toEqual((await run(document, local, options)).result);
    });
    await fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
  });
});

test.each([
  ['adup', 0.7],
  ['rpl-storing', 0.85],
])('%s needs fewer steps for its promises, and runs alike without them', async (name, share) => {
  const random = new Random(1, 'order');
  const promising = await run(network(name, 1), remote(random));
  const silent = await run(
    network(name, 1),
    remote(random, () => undefined),
  );
  expect(promising.result).toEqual(silent.result);
  expect(promising.lookahead.steps).toBeLessThan(share * silent.lookahead.steps);
});

describe("a sink's promise to deliver", () => {
  const withoutIt = (mote) => ({ ...mote.promise(), deliveries: undefined });
  const stepsSaved = async (document) => {
    const [promising, plain] = await Promise.all(
      [undefined, withoutIt].map((promise) =>
        run(document, remote(new Random(1, 'order'), promise)),
      ),
    );
    expect(promising.result).toEqual(plain.result);
    return plain.lookahead.steps - promising.lookahead.steps;
  };
  const faults = [
    { at: '6s', freeze: [1] },
    { at: '7s', thaw: [1] },
    { at: '12s', restart: [1] },
  ];
  const sending = (bytes, reply = false) => ({
    duration: '20s',
    faults,
    traffic: { upward: { every: '1s', bytes, reply } },
  });

  test.each(['adup', 'rpl-storing'])(
    'saves %s steps, and holds through faults and replies',
    async (name) => {
      expect(await stepsSaved(network(name, 2, sending(20)))).toBeGreaterThan(60);
      await stepsSaved(network(name, 2, sending(20, true)));
    },
  );

  test('holds at each of two roots', async () => {
    const roots = [30, 80].map((x) => ({ role: 'sink', position: [x, 55] }));
    const nodes = [...roots, { count: 10, mobility: { model: 'random-waypoint', speed: [2, 8] } }];
    expect(await stepsSaved(network('rpl-storing', 3, { ...sending(20), nodes }))).toBeGreaterThan(
      30,
    );
  });

  test('does not cover a packet in fragments', async () => {
    expect(await stepsSaved(network('rpl-storing', 2, sending(150)))).toBe(0);
  });

  test('is not trusted if some node runs other code', async () => {
    const nodes = [
      { role: 'sink', position: [55, 55] },
      { count: 8 },
      { attack: { type: 'blackhole' } },
    ];
    expect(await stepsSaved(network('rpl-storing', 2, { duration: '20s', faults, nodes }))).toBe(0);
  });

  test('covers at most 32 deliveries, also while the sink is inspected', async () => {
    const nodes = [
      { role: 'sink', position: [55, 55] },
      { count: 5, placement: 'grid' },
    ];
    const traffic = { upward: { every: '100ms', bytes: 20 } };
    const { scenario } = await scenarioFrom(
      network('rpl-storing', 1, { nodes, traffic, faults: [] }),
    );
    const counts = [];
    const simulation = new Simulation(scenario, (welcome) => {
      const node = remote(new Random(1, 'order'))(welcome);
      return { ...node, step: (...args) => (counts.push(args[3].length), node.step(...args)) };
    });
    while (simulation.nowUs < 15 * SECOND) {
      await simulation.advance(simulation.nowUs + SECOND / 5);
      await simulation.station(1).inspect();
    }
    expect(Math.max(...counts)).toBe(32);
  });

  test('must be kept', async () => {
    const keeps = ({ type, atUs }) => type !== 'deliver' || atUs < 10 * SECOND;
    const document = network('adup', 1, { duration: '15s', faults: [] });
    const { result } = await run(document, remote(new Random(1, 'order'), undefined, keeps));
    const dropped = result.log.filter((entry) => entry[2] === 'outside');
    expect(dropped).toMatchObject([
      [
        expect.anything(),
        { nodes: [1] },
        'outside',
        expect.stringContaining('without the delivery that it had promised'),
      ],
    ]);
  });
});

test('a node that acts on an event that it promised to leave is dropped', async () => {
  const everyBeacon = { low: Uint8Array.of(0x30, 0), high: Uint8Array.of(0x30, 0xff) };
  const { result } = await run(
    network('adup', 1, { faults: [] }),
    remote(new Random(1, 'order'), () => everyBeacon),
  );
  const reasons = result.log.filter((entry) => entry[2] === 'outside').map((entry) => entry[3]);
  expect(reasons[0]).toMatch(/^a "state" action in the past/);
});
