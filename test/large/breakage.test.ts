import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { motebed, scratch, startMotebed, summaryIn } from '../support/cli.js';
import { network } from '../support/network.js';
import { childrenOf, LONG_STEP_TIMEOUT, PATIENTLY, stillAlive } from '../support/processes.js';
import { expectFolderBalanced } from '../support/simulate.js';

/** It cannot finish before the test has broken it, however slow the test is. */
const ENDLESS_RUN = [
  'run',
  'relay-failure',
  '--duration',
  '1h',
  '--out',
  'r',
  ...LONG_STEP_TIMEOUT,
];

const simulatedIn = (dir: string) =>
  existsSync(join(dir, 'r', 'summary.json')) ? summaryIn(dir, 'r').simulatedSeconds : 0;

test('when the channel is killed its nodes exit, and what it had flushed opens', async () => {
  const dir = scratch();
  const { child } = startMotebed([...ENDLESS_RUN, '--speed', '10'], dir);
  await expect.poll(() => simulatedIn(dir), PATIENTLY).toBeGreaterThan(25);
  const nodes = childrenOf(child.pid!);
  expect(nodes.length).toBeGreaterThan(2);
  child.kill('SIGKILL');
  await expect.poll(() => stillAlive(nodes), PATIENTLY).toEqual([]);
  expect(summaryIn(dir, 'r').complete).toBe(false);
  await expectFolderBalanced(dir, 'r');
  for (const command of ['replay', 'report'])
    expect((await motebed([command, 'r'], dir)).status).toBe(0);
});

test.runIf(existsSync('/dev/full'))(
  'a full disk gives status 3, says so, and keeps the last results',
  async () => {
    const dir = scratch();
    const { done } = startMotebed([...ENDLESS_RUN, '--speed', '5'], dir);
    await expect.poll(() => simulatedIn(dir), PATIENTLY).toBeGreaterThan(0);
    await expect
      .poll(() => symlinkSync('/dev/full', join(dir, 'r', 'nodes.csv.part')), PATIENTLY)
      .toBeUndefined();
    const { status, stderr } = await done;
    expect(status).toBe(3);
    expect(stderr).toContain('nodes.csv: the disk is full');
    expect(summaryIn(dir, 'r').complete).toBe(false);
  },
);

test('a process that is killed or stopped from outside is noticed, returns afresh, and is replayed', async () => {
  // The stopped node costs one timeout, but the healthy nodes must meet it too, so it is long.
  const running = await network('relay-failure', { set: ['faults=[]'], stepTimeout: '20s' });
  await running.runFor('30s');
  await running.outside.kill(2);
  await running.outside.pause(3);
  await running.runFor('10s');
  expect((await running.control.status()).down).toEqual([2, 3]);
  await running.outside.start(2);
  await running.outside.unpause(3);
  await running.waitUntil(({ down }) => down.length === 0);
  expect(await running.node(3)).toMatchObject({ boots: 2, parent: null });
  const { recorded, difference } = await running.replay();
  expect(difference).toBeUndefined();
  expect(recorded).toMatchObject({ deterministic: false, expectations: [{ passed: true }] });
  await expectFolderBalanced(running.dir);
});

test('a replay that diverges exits with 1, and shows the first difference', async () => {
  const dir = scratch();
  await motebed(['run', 'relay-failure', '--mode', 'in-process', '--out', 'r'], dir);
  const file = join(dir, 'r', 'scenario.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('at: 60s', 'at: 50s'));
  const { status, stdout } = await motebed(['replay', 'r'], dir);
  expect(status).toBe(1);
  expect(stdout).toMatch(/First difference in frames\.pcap, frame \d+:\n\s+recorded: at 5\d\./);
});
