import { expect, test } from 'vitest';
import { simulate } from '../support/simulate.js';

/** A MAC of its own: it listens before it talks, sends bare payloads, and delivers all that it hears. */
const NODE = `
import { pack, unpack } from 'msgpackr';
import { Dealer } from 'zeromq';
const { MOTEBED_CHANNEL, MOTEBED_NODE, MOTEBED_TOKEN: token } = process.env;
const socket = new Dealer();
socket.connect(MOTEBED_CHANNEL);
await socket.send(pack({ type: 'hello', version: 1, node: Number(MOTEBED_NODE), token }));
let held;
const react = ({ type, atUs, bytes, clear }) => {
  if (type === 'frame') return { type: 'deliver', atUs, bytes };
  if (type === 'payload') held = bytes;
  if (type === 'payload' || clear === false) return { type: 'cca', atUs };
  return clear ? { type: 'send', atUs, bytes: held } : [];
};
for await (const [bytes] of socket) {
  const { type, step, events } = unpack(bytes);
  if (type === 'stop') process.exit();
  if (type === 'step') await socket.send(pack({ type: 'done', step, actions: events.flatMap(react) }));
}`;

test('on a raw link there is no header, backoff or ACK, and CCA comes on request', async () => {
  const command = [process.execPath, '--input-type=module', '-e', NODE];
  const { summary } = await simulate({
    duration: '10s',
    protocol: 'mine',
    link: 'raw',
    area: { width: 9, height: 9 },
    nodes: [{ role: 'sink', command }, { command }],
    traffic: { upward: { every: '1s', bytes: 30, phase: 'zero' } },
  });
  // Three processing delays, the CCA, and 38 bytes on the air.
  expect(summary.upward).toMatchObject({
    delivered: 10,
    delayMs: { mean: (3000 + 128 + 38 * 32) / 1000 },
  });
  expect(summary.radio.transmissions).toBe(10);
});
