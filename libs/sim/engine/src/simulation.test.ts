import { BROADCAST_ADDRESS, decodeFrame, encodeFrame } from '@motebed/frames';
import { packetIdOf } from '@motebed/wire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from './simulation.js';

const SECOND = 1e6;
const PAN = 0xabcd;
const LINKS = {
  csma: { type: 'csma', minBe: 3, maxBe: 5, maxBackoffs: 4, maxRetries: 3 },
  contikimac: {
    type: 'contikimac',
    checkRateHz: 8,
    phaseLock: true,
    maxBackoffs: 4,
    maxRetries: 1,
  },
  raw: { type: 'raw' },
};

/**
 * Three nodes in range of each other on channel 26, for 10 s. Node 1 is the sink. Each of `senders`
 * gets a payload every second, and sends it once. `script` has further actions, as [node, action].
 */
async function run({ link = 'csma', senders = [2], to = 1, script = [], faults = [] }) {
  const scenario = {
    seed: 1,
    durationUs: 10 * SECOND,
    processingDelayUs: 1000,
    packetTimeoutUs: 2 * SECOND,
    area: { widthM: 10, heightM: 10 },
    radio: { model: 'unit-disk', rangeM: 50, interferenceRangeM: 50, txSuccess: 1, rxSuccess: 1 },
    nodes: [1, 2, 3].map((id) => ({
      id,
      role: id === 1 ? 'sink' : 'sensor',
      placement: { kind: 'fixed', at: { xM: id, yM: 0 } },
      mobility: { model: 'static' },
      implementation: { kind: 'builtin' },
      link: LINKS[link],
      linkInfo: { maxFrameBytes: 125, slots: 1, panId: PAN, channel: 26 },
    })),
    traffic: {
      upward: {
        from: senders,
        everyUs: SECOND,
        bytes: 20,
        arrivals: 'periodic',
        phase: 'zero',
        jitterUs: 0,
        startUs: 0,
        stopUs: Infinity,
      },
    },
    faults,
    churn: [],
  };
  const events = [];
  const createNode = ({ node, life }, outlet) => {
    const actions = life > 0 ? [] : script.flatMap(([id, action]) => (id === node ? action : []));
    let sequence = 0;
    return {
      get wakeUs() {
        return actions[0]?.atUs ?? Infinity;
      },
      advance: () => outlet.emit(actions.shift()),
      handle(event) {
        const { type, atUs, bytes } = event;
        events.push({ node, ...event });
        if (type === 'frame' && node === 1)
          outlet.emit({ type: 'deliver', atUs, bytes: decodeFrame(bytes).payload });
        if (type !== 'payload') return;
        const frame = encodeFrame({
          type: 'data',
          sequence: sequence++,
          ackRequest: to !== BROADCAST_ADDRESS,
          framePending: false,
          panId: PAN,
          destination: to,
          source: node,
          payload: bytes,
        });
        outlet.emit({ type: 'send', atUs, bytes: frame, packet: packetIdOf(bytes) });
      },
    };
  };
  const settled = [];
  const simulation = new Simulation(scenario, createNode, [
    { onSettled: (packet) => settled.push(packet) },
  ]);
  await simulation.advance(scenario.durationUs);
  const eventsOf = (type) => events.filter((event) => event.type === type);
  return {
    packets: [...settled, ...simulation.unsettled()],
    payloads: eventsOf('payload'),
    /** The seconds in which a node heard a frame. */
    heardBy: (id) =>
      eventsOf('frame')
        .filter(({ node }) => node === id)
        .map(({ atUs }) => Math.floor(atUs / SECOND)),
  };
}

describe('changing channel', () => {
  const tune = (node, seconds, channel) => [
    node,
    { type: 'radio', atUs: Math.round(seconds * SECOND), channel },
  ];

  test.each(Object.keys(LINKS))(
    'on a %s link, a receiver hears nothing from when it leaves until the sender follows',
    async (link) => {
      const script = [tune(1, 2.9, 15), tune(2, 5.9, 15)];
      const { heardBy } = await run({ link, script, to: BROADCAST_ADDRESS });
      expect(heardBy(1)).toEqual([0, 1, 2, 6, 7, 8, 9]);
      expect(heardBy(3)).toEqual([0, 1, 2, 3, 4, 5]);
    },
  );

  test('packets for a node on another channel are lost with that cause', async () => {
    const { packets } = await run({ script: [tune(1, 2.9, 15), tune(1, 4.9, 26)] });
    expect(packets.filter(({ loss }) => loss)).toMatchObject(
      [3, 4].map((seconds) => ({
        createdUs: seconds * SECOND,
        loss: { cause: 'no-ack', detail: 'other-channel', node: 2 },
      })),
    );
  });

  test('frames that collide on one channel do not on two', async () => {
    const { heardBy } = await run({ link: 'raw', senders: [2, 3], script: [tune(3, 6.9, 15)] });
    expect(heardBy(1)).toEqual([7, 8, 9]);
  });

  test('a change in mid-frame loses the frame, and setting the same channel does not', async () => {
    // A raw frame starts with its second, one processing delay late, and lasts over a millisecond.
    const script = [tune(1, 1.0005, 26), tune(1, 2.0005, 15), tune(1, 2.0006, 26)];
    const { heardBy } = await run({ link: 'raw', script });
    expect(heardBy(1)).toEqual([0, 1, 3, 4, 5, 6, 7, 8, 9]);
  });

  test("a node reboots on the scenario's channel", async () => {
    const faults = [{ atUs: 7.5 * SECOND, fault: { type: 'restart', nodes: [1] } }];
    const { heardBy } = await run({ script: [tune(1, 1.9, 15)], faults });
    expect(heardBy(1)).toEqual([0, 1, 8, 9]);
  });
});

test('the ledger has one fate for each payload that the traffic and the faults give a node', async () => {
  const fault = fc.record({
    atUs: fc.nat(8).map((seconds) => (seconds + 0.001) * SECOND + 500),
    fault: fc.record({
      type: fc.constantFrom('kill', 'restart'),
      nodes: fc.subarray([1, 2, 3], { minLength: 1 }),
    }),
  });
  const schedules = fc.array(fault).map((faults) => faults.sort((a, b) => a.atUs - b.atUs));
  const property = fc.asyncProperty(schedules, async (faults) => {
    const isUp = (id, nowUs) =>
      faults.findLast(({ atUs, fault }) => atUs <= nowUs && fault.nodes.includes(id))?.fault
        .type !== 'kill';
    const due = Array.from({ length: 10 }, (_, seconds) => seconds * SECOND).flatMap((atUs) =>
      [2, 3].filter((id) => isUp(id, atUs)).map((id) => [atUs, id]),
    );
    const { packets, payloads } = await run({ senders: [2, 3], faults });
    expect(payloads.map(({ atUs, node }) => [atUs, node])).toEqual(due);
    expect(packets.map(({ createdUs, source }) => [createdUs, source])).toEqual(due);
    expect(packets.map(({ id }) => id)).toEqual(payloads.map(({ bytes }) => packetIdOf(bytes)));
    expect(packets.filter(({ delivery, loss }) => !delivery === !loss)).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
