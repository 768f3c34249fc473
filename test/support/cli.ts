import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Summary } from '@motebed/results';

const CLI = resolve(import.meta.dirname, '../../dist/cli.js');

/** A folder that lasts for the current test, with these files in it. Objects are written as JSON. */
export function scratch(files: Record<string, unknown> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'motebed-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(dir, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return dir;
}

/** Starts the built command. It is killed at the end of the test if it is still there. */
export function startMotebed(args: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const done = new Promise<typeof output & { status: number | null }>((resolve) =>
    child.on('close', (status) => resolve({ ...output, status })),
  );
  return { child, output, done };
}

export const motebed = (...args: Parameters<typeof startMotebed>) => startMotebed(...args).done;

export const summaryIn = (...path: string[]): Summary =>
  JSON.parse(readFileSync(join(...path, 'summary.json'), 'utf8'));
