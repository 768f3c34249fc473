import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { experimentJsonSchema } from '@motebed/sweep';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { motebed, scratch, startMotebed } from '../support/cli.js';
import { PATIENTLY } from '../support/processes.js';
import { simulate } from '../support/simulate.js';

const EXPERIMENT = {
  scenario: 'adup-60',
  set: { duration: '30s' },
  seeds: 4,
  vary: { protocol: ['adup', 'aodv'], 'nodes.1.count': [9, 19] },
};
const TABLES = ['runs.csv', 'means.csv', 'differences.csv'];
const folder = (changes = {}) => scratch({ 'e.json': { ...EXPERIMENT, ...changes } });
const sweep = (dir: string, out: string, ...flags: string[]) =>
  motebed(['sweep', 'e.json', '--out', out, ...flags], dir);
const text = (...path: string[]) => readFileSync(join(...path), 'utf8');
const tables = (dir: string, out: string) => TABLES.map((name) => text(dir, out, name));
const rows = (dir: string, name: string) => parse(text(dir, 'a', name), { columns: true });

test('each row is the run that `motebed run` gives, and means and differences follow from the rows', async () => {
  const dir = folder();
  expect((await sweep(dir, 'a')).status).toBe(0);
  const runs = rows(dir, 'runs.csv');
  const overrides = { protocol: 'aodv', seed: 4, duration: '30s', set: ['nodes.1.count=19'] };
  const { summary } = await simulate(text('scenarios/adup-60.yaml'), { overrides });
  expect(runs).toHaveLength(16);
  expect(runs[15]).toMatchObject({ protocol: 'aodv', seed: '4', digest: summary.digest });

  const values = (first: number) =>
    runs.slice(first, first + 4).map((run) => Number(run.controlPackets));
  const expectEstimate = (file: string, sample: number[]) => {
    const row = rows(dir, file).findLast(({ metric }) => metric === 'controlPackets');
    const mean = sample.reduce((a, b) => a + b) / 4;
    const deviation = Math.sqrt(sample.reduce((sum, x) => sum + (x - mean) ** 2, 0) / 3);
    expect(Number(row.mean)).toBeCloseTo(mean, 3);
    // Student's t for 3 degrees of freedom.
    expect((row.high95 - mean) / (deviation / 2)).toBeCloseTo(3.1824, 3);
  };
  expectEstimate('means.csv', values(12));
  expectEstimate(
    'differences.csv',
    values(12).map((value, seed) => value - values(4)[seed]),
  );
  expect(readdirSync(join(dir, 'a', 'charts'))).toContain('upward-deliveryRatio.svg');
});

test('killed midway and resumed, or sharded and merged, it gives the same CSV as unbroken', async () => {
  const dir = folder({ seeds: 10 });
  await sweep(dir, 'a');

  const { child, done } = startMotebed(['sweep', 'e.json', '--out', 'b', '--jobs', '1'], dir);
  const journal = join(dir, 'b', 'journal.jsonl');
  await expect
    .poll(() => existsSync(journal) && text(journal), { ...PATIENTLY, interval: 5 })
    .toMatch(/digest/);
  child.kill('SIGKILL');
  await done;
  appendFileSync(journal, '{"key":"torn');
  expect((await sweep(dir, 'b')).stderr).toMatch(/0 of ([1-9]|[1-3]\d) runs/);
  expect(tables(dir, 'b')).toEqual(tables(dir, 'a'));

  for (const index of [1, 2, 3])
    expect((await sweep(dir, `s${index}`, '--shard', `${index}/3`)).status).toBe(0);
  expect((await motebed(['merge', 's1', 's2', '--out', 'c'], dir)).status).toBe(3);
  expect((await motebed(['merge', 's3', 's1', 's2', '--out', 'c'], dir)).status).toBe(0);
  expect(tables(dir, 'c')).toEqual(tables(dir, 'a'));
});

test('a run that fails is reported, and the others are kept', async () => {
  const dir = folder({ seeds: 1, vary: { 'nodes.1.count': [9, 300] } });
  const { status, stdout } = await sweep(dir, 'a');
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAILED nodes.1.count 300, seed 1: .*at most 255 nodes/);
  expect(rows(dir, 'runs.csv').map(({ digest }) => digest.length)).toEqual([64, 0]);
});

test('a folder with other results is not taken unasked', async () => {
  const dir = folder({ seeds: 1 });
  await sweep(dir, 'a');
  expect(await sweep(dir, 'a', '--seeds', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a different sweep'),
  });
  expect((await sweep(dir, 'a', '--seeds', '2', '--force')).stderr).toContain('0 of 4 runs');
  expect(await sweep(dir, '.')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not empty'),
  });
});

test.each([
  [{ seed: 3 }, /e\.json:1:\d+: seed: unknown key "seed"; did you mean "seeds"/],
  [
    { charts: [{ y: 'upward.deliveryRation' }] },
    /charts\.0\.y: .*did you mean "upward.deliveryRatio"/,
  ],
  [{ baseline: { protocol: 'adpu' } }, /baseline\.protocol: .*did you mean "adup"/],
  [{ vary: { 'nodes.1.cuont': [1] } }, /none of its points can run\n.*did you mean "count"/],
])('the experiment with %j is refused with its cause', async (changes, cause) => {
  expect(await sweep(folder(changes), 'a')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(cause),
  });
});

test('names and labels stay text in the CSV, the charts and the reports', async () => {
  const hostile = '=<script>alert(1)</script>"';
  const dir = folder({
    name: hostile,
    seeds: 1,
    vary: { [hostile]: { [hostile]: {}, b: { duration: '20s' } } },
  });
  await sweep(dir, 'a');
  await motebed(
    [
      'run',
      'star',
      '--mode',
      'in-process',
      '--set',
      `name=${JSON.stringify(hostile)}`,
      '--out',
      'r',
    ],
    dir,
  );
  expect(Object.entries(rows(dir, 'runs.csv')[0])[0]).toEqual([`'${hostile}`, `'${hostile}`]);
  for (const file of ['a/report.html', 'a/charts/controlPackets.svg', 'r/report.html']) {
    expect(text(dir, file)).toContain('alert(1)');
    expect(text(dir, file)).not.toContain('<script');
  }
});

test("`motebed report` gives a run's report again from its folder", async () => {
  const dir = scratch();
  await motebed(['run', 'relay-failure', '--mode', 'in-process', '--out', 'r'], dir);
  const titles = () => text(dir, 'r', 'report.html').match(/(?<=role="img" aria-label=")[^"]+/g);
  const first = titles();
  writeFileSync(join(dir, 'r', 'report.html'), '');
  expect((await motebed(['report', 'r'], dir)).status).toBe(0);
  expect(titles()).toEqual(first);
  expect(first).toEqual(
    expect.arrayContaining(['Delivery over time, upward', 'Delay distribution', 'Hop counts']),
  );
});

test("the Kubernetes Job's experiment runs with no other file", async () => {
  const { stdout } = await motebed(
    ['sweep', 'e.json', '--seeds', '1', '--kubernetes', '2'],
    folder(),
  );
  const dir = scratch({ 'e.json': parseAllDocuments(stdout)[0].toJS().data['input.yaml'] });
  expect((await sweep(dir, 'a', '--shard', '0/2')).stdout).toContain('2 of 4 runs, 0 failed');
});

test('the published JSON Schema is current', async () => {
  await expect(`${JSON.stringify(experimentJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    '../../schema/experiment.schema.json',
  );
});
