import { request } from 'node:http';
import { expect, test } from 'vitest';
import { motebed, scratch, startMotebed } from '../support/cli.js';
import { network } from '../support/network.js';
import { PATIENTLY } from '../support/processes.js';

const quiet = () => network('relay-failure', { mode: 'in-process', set: ['faults=[]'] });
const statusOf = (url: string, headers: Record<string, string> = {}, method = 'GET') =>
  new Promise((resolve, reject) =>
    request(url, { headers, method }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

test('every fault of ctl is applied at its virtual time, streamed, and replayed', async () => {
  const running = await quiet();
  const streamed = (async () => {
    const all = [];
    for await (const event of running.control.events()) all.push(event);
    return all;
  })();
  const commands = [
    ...[
      'kill 2',
      'restart 2',
      'freeze 3,4',
      'thaw 3-4',
      'partition 1,2 3,4',
      'heal',
      'cut 1 2 --one-way',
    ],
    ...[
      'mend 1 2',
      'degrade 1 3 0.5',
      'jam 10 10 --duty 0.5',
      'unjam',
      'move 4 60 50',
      'command 4',
    ],
  ];
  for (const command of commands) {
    await running.runFor('5s');
    const { stderr } = await motebed(
      ['ctl', '--url', running.control.url, ...command.split(' ')],
      '.',
    );
    expect(stderr).toBe('');
  }
  expect((await running.replay()).difference).toBeUndefined();
  const faults = (await streamed).filter(({ type }) => type === 'fault');
  expect(faults.map(({ atUs, fault }) => [atUs, Object.keys(fault)[0]])).toEqual(
    commands.map((command, index) => [5e6 * (index + 1), command.split(' ')[0]]),
  );
});

test('a bad request is refused with its cause, and changes nothing', async () => {
  const running = await quiet();
  const { status, stderr } = await motebed(
    ['ctl', '--url', running.control.url, 'kill', '99'],
    '.',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('there is no node 99')]);
  expect(await running.finish()).toMatchObject({ deterministic: true, faults: [] });
});

test('foreign Host and Origin headers are refused', async () => {
  const { url } = (await quiet()).control;
  expect(await statusOf(`${url}/api/status`, { origin: url })).toBe(200);
  expect(await statusOf(`${url}/api/status`, { host: 'elsewhere.invalid' })).toBe(403);
  expect(await statusOf(`${url}/api/stop`, { origin: 'http://elsewhere.invalid' }, 'POST')).toBe(
    403,
  );
});

test('with a token set, only its holder is served', async () => {
  const args = ['run', 'star', '--mode', 'in-process', '--control', '0', '--paused'];
  const { output } = startMotebed(args, scratch(), { MOTEBED_TOKEN: 'sesame' });
  await expect.poll(() => output.stderr, PATIENTLY).toMatch(/http:/);
  const url = `${/http:\/\/[\d.:]+/.exec(output.stderr)![0]}/api/status`;
  expect(await statusOf(url)).toBe(401);
  expect(await statusOf(url, { authorization: 'Bearer other' })).toBe(401);
  expect(await statusOf(url, { authorization: 'Bearer sesame' })).toBe(200);
});

test('an address other than loopback needs a token', async () => {
  const args = ['run', 'star', '--mode', 'in-process', '--control', '0', '--host', '0.0.0.0'];
  const { status, stderr } = await motebed(args, scratch());
  expect([status, stderr]).toEqual([2, expect.stringContaining('needs a token')]);
});
