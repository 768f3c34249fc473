import { startNetwork } from 'motebed';
import { expect, onTestFinished, test } from 'vitest';

test('a sensor finds the other relay when its own is killed', { timeout: 120_000 }, async () => {
  // Node 4 reaches the sink through node 2 or node 3. For containers, say mode: 'containers'.
  const network = await startNetwork('relay-failure', { mode: 'processes', set: ['faults=[]'] });
  onTestFinished(() => network.stop());

  await network.runFor('60s');
  const relay = (await network.node(4)).parent!;
  await network.outside.kill(relay);
  await network.runFor('60s');

  expect((await network.node(4)).parent).toBe(relay === 2 ? 3 : 2);
  const upward = await network.delivery({ direction: 'upward', from: '70s', to: '110s' });
  expect(upward.deliveryRatio).toBeGreaterThan(0.95);
  expect((await network.replay()).difference).toBeUndefined();
});
