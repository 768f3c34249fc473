import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });
const WALL = '@nx/enforce-module-boundaries';
const PROTOCOL = 'libs/protocols/one-hop/src/index.ts';

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  [PROTOCOL, "export * from '@motebed/medium';"],
  [PROTOCOL, "export * from '../../../engine/src/index.js';"],
  [PROTOCOL, "await import('@motebed/mobility');"],
  ['libs/mote/src/index.ts', "export * from '@motebed/engine';"],
  ['apps/node/src/main.ts', "export * from '@motebed/transceiver';"],
  ['libs/wire/src/index.ts', "export * from '@motebed/mote';"],
  ['libs/wire/src/index.ts', "export * from '@motebed/one-hop';"],
])('%s may not say %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual([WALL]);
});

test.each([
  [PROTOCOL, "export * from '@motebed/mote';"],
  [PROTOCOL, "export * from '@motebed/wire';"],
  ['libs/engine/src/index.ts', "export * from '@motebed/one-hop';"],
  ['libs/protocols/one-hop/src/any.test.ts', "export * from '@motebed/engine';"],
])('%s may say %s', async (file, code) => {
  expect(await brokenRules(file, code)).toEqual([]);
});

test.each([
  ['Math.random();', 'no-restricted-properties'],
  ['Date.now();', 'no-restricted-globals'],
  ['setTimeout(() => {}, 1);', 'no-restricted-globals'],
  ["export * from 'node:fs';", 'no-restricted-imports'],
  ["export * from 'net';", 'no-restricted-imports'],
])('a protocol may not say %s', async (code, rule) => {
  expect(await brokenRules(PROTOCOL, code)).toEqual([rule]);
});
