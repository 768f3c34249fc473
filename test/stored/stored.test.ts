/** The files beside this one are as a release wrote or read them. They are never updated. */
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { motebed, scratch, startMotebed } from '../support/cli.js';
import { PATIENTLY } from '../support/processes.js';

function copy() {
  const dir = scratch();
  cpSync(import.meta.dirname, dir, { recursive: true });
  return dir;
}

test.each([
  ['run', 'scenario-1.yaml'],
  ['run', 'run-1/scenario.yaml'],
  ['sweep', 'experiment-1.yaml'],
  ['replay', 'run-1'],
  ['report', 'run-1'],
  ['export', 'run-1'],
])('motebed %s takes %s', async (...args) => {
  expect((await motebed(args, copy())).status).toBe(0);
});

test('a run folder of format 1 can be viewed', async () => {
  const { output } = startMotebed(['view', 'run-1', '--port', '0'], copy());
  await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toContain('http://');
});

test('a sweep folder of format 1 gives its means again', async () => {
  const dir = copy();
  const means = () => readFileSync(join(dir, 'sweep-1', 'means.csv'), 'utf8').split('\n');
  const stored = means();
  rmSync(join(dir, 'sweep-1', 'means.csv'));
  await motebed(['report', 'sweep-1'], dir);
  expect(means()).toEqual(expect.arrayContaining(stored));
});
