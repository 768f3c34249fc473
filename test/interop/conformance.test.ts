import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CASES } from '@motebed/conformance';
import { describe, expect, test } from 'vitest';
import { motebed, scratch, summaryIn } from '../support/cli.js';
import { LONG_STEP_TIMEOUT } from '../support/processes.js';

const node = (...args: string[]) => ['--', process.execPath, ...args];

test('every rule of the specifications has its case', () => {
  const text = ['radio-protocol.md', 'protocols/adup-spec.md']
    .map((file) => readFileSync(`docs/${file}`))
    .join();
  expect(CASES.map(({ rule }) => rule)).toEqual(text.match(/(?<=\*\*)[RA]\d+(?=\.\*\*)/g));
});

test('the built-in node passes', async () => {
  const dir = scratch();
  const { status, stdout } = await motebed(
    ['conformance', '--timeout', '30s', '--junit', 'j.xml'],
    dir,
  );
  expect(stdout).toContain(`${CASES.length} passed, 0 failed`);
  expect(status).toBe(0);
  expect(readFileSync(join(dir, 'j.xml'), 'utf8')).toContain(
    `tests="${CASES.length}" failures="0"`,
  );
});

describe('a node of revision 1', () => {
  const command = [process.execPath, resolve('test/interop/faulty-node.js'), 'revision-1'];

  test('passes by its own rules', async () => {
    const flags = ['--timeout', '30s', '--only', 'A9,A22,A23,A24'];
    const { status, stdout } = await motebed(['conformance', ...flags, '--', ...command], '.');
    expect([status, stdout]).toEqual([0, expect.stringContaining('4 passed, 0 failed')]);
  });

  test('runs with the former defaults, with a warning', async () => {
    const scenario = (protocol: unknown, sensor: object) => ({
      duration: '10s',
      protocol,
      area: { width: 10, height: 10 },
      nodes: [{ role: 'sink' }, sensor],
      traffic: { upward: { every: '100ms' } },
    });
    const dir = scratch({
      'old.json': scenario('adup', { command }),
      'former.json': scenario('adup', { protocol: { rankUpdate: 'best-parent', holdFor: '0s' } }),
    });
    const run = (name: string) =>
      motebed(['run', `${name}.json`, '--out', name, ...LONG_STEP_TIMEOUT], dir);
    expect((await run('old')).stderr).toContain('rankUpdate: best-parent, holdFor: 0s');
    expect((await run('former')).stderr).not.toContain('revision');
    expect(summaryIn(dir, 'old').upward.lost['no-route']).toBeGreaterThan(0);
    expect(summaryIn(dir, 'old').digest).toBe(summaryIn(dir, 'former').digest);
  });
});

test.each([
  ['no-hysteresis', 'A9 hysteresis-zone'],
  ['no-danger-zone', 'A10 danger-zone'],
  ['drops-receding-parents', 'A22 receding-parent'],
  ['holds-nothing', 'A23 holding'],
  ['releases-in-a-burst', 'A24 release'],
  ['one-lifetime', 'A11 lifetimes'],
  ['fixed-interval', 'A2 beacon-interval'],
  ['keeps-dead-parents', 'A12 acks'],
  ['trusts-late-packets', 'A18 late-packet'],
  ['writes-own-next-hop', 'A15 next-hop-byte'],
  ['reversed-route', 'A19 source-route'],
  ['asks-for-no-ack', 'R13 mac-header'],
  ['unseeded', 'R9 determinism'],
  ['impatient', 'R12 send-queue'],
  ['dies-of-short-frames', 'A1 malformed-frames'],
])(
  'a node with the fault %s fails %s, and passes a case that is not about it',
  async (fault, name) => {
    const flags = ['--timeout', '30s', '--only', `${name.split(' ')[0]},A7`];
    const { status, stdout } = await motebed(
      ['conformance', ...flags, ...node('test/interop/faulty-node.js', fault)],
      '.',
    );
    expect(stdout).toMatch(new RegExp(`FAIL ${name}\n +Rule: .+\n +Expected: .+\n +Came: .+`));
    expect(stdout).toContain('pass A7');
    expect(status).toBe(1);
  },
);

test.each([
  [['--', 'no-such-node'], 2, 'cannot run "no-such-node": no such program'],
  [
    node('-e', 'console.error("oops"); process.exit(4)'),
    1,
    /with status 4\n.*\n +oops\n\n0 passed, 1 failed/,
  ],
  [
    ['--timeout', '500ms', ...node('-e', 'setInterval(() => {}, 99)')],
    1,
    /nothing within 0.5 s\n\n0 passed, 1 failed/,
  ],
])('the command %j fails at once, with the cause', async (args, expected, cause) => {
  const { status, stdout, stderr } = await motebed(['conformance', ...args], '.');
  expect(stdout + stderr).toMatch(cause);
  expect(status).toBe(expected);
});
