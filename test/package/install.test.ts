import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';

const run = async (cwd: string, program: string, ...args: string[]) =>
  (await promisify(execFile)(program, args, { cwd })).stdout;
const npm = (cwd: string, ...args: string[]) =>
  run(cwd, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');

/** A repository with the files of this checkout, committed or not. */
async function repository() {
  const dir = scratch();
  const files = await run(
    '.',
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of files.split('\0').filter((name) => name && existsSync(name))) {
    cpSync(file, join(dir, file));
  }
  await run(dir, 'git', 'init', '--quiet');
  await run(dir, 'git', 'add', '.');
  await run(
    dir,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@invalid',
    'commit',
    '-qm',
    'x',
  );
  return dir;
}

async function expectUsable(source: string) {
  const dir = scratch({ 'package.json': { type: 'module' } });
  await npm(dir, 'install', source);
  const json = await run(dir, 'npx', 'motebed', 'run', 'adup-60', '--duration', '20s', '--json');
  expect(JSON.parse(json)).toMatchObject({ nodes: 60, mode: 'processes', complete: true });
  return dir;
}

test('the packed package runs a bundled scenario, and its types check a protocol', async () => {
  const source = await repository();
  await npm(source, 'pack');
  const dir = await expectUsable(
    join(
      source,
      readdirSync(source).find((name) => name.endsWith('.tgz'))!,
    ),
  );
  cpSync('examples/own-protocol', dir, { recursive: true });
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: [] };
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(await run(dir, resolve('node_modules/.bin/tsc'))).toBe('');
  expect(await run(dir, 'npx', 'motebed', 'validate', 'gradient.yaml')).toContain('is valid');
});

test('an install from a git URL runs it too', async () => {
  await expectUsable(`git+file://${await repository()}`);
});
