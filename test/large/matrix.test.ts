import { expect, test } from 'vitest';
import { motebed } from '../support/cli.js';

test('the matrix shows the positions in which an implementation fails', async () => {
  const faulty = `faulty="${process.execPath}" test/interop/faulty-node.js writes-own-next-hop`;
  const { status, stdout } = await motebed(['matrix', '--json', faulty], '.');
  const against = JSON.parse(stdout).filter(
    (one) => one.implementation === 'faulty' && one.against === 'motebed',
  );
  expect(against.map(({ position, upward, downward }) => [position, upward, downward])).toEqual([
    ['sink', 1, 1],
    ['relay', 1, 0],
    ['source', 1, 1],
  ]);
  expect(status).toBe(1);
});
