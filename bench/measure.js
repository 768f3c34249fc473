import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'motebed-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const PEAK_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** Runs a program to its end, and times the whole process. */
export function timed(program, args) {
  const startMs = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    cwd: root,
  });
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - startMs) / 1000, stdout, stderr };
}

export function motebed(scenario, flags, { record = 'summary', memory = false } = {}) {
  const out = join(scratch, 'run');
  rmSync(out, { recursive: true, force: true });
  const { seconds, stdout, stderr } = timed(process.execPath, [
    ...(memory ? ['--import', PEAK_MEMORY] : []),
    ...['dist/cli.js', 'run', scenario, '--json', '--record', record, '--out', out, ...flags],
  ]);
  return { seconds, summary: JSON.parse(stdout), peakMiB: /peak (\d+)/.exec(stderr)?.[1] / 1024 };
}

/** Runs the contestants in turn, so that a change in the host's load meets them alike, and keeps each one's median run. */
export function medians(rounds, ...contestants) {
  const runs = Array.from({ length: rounds }, () => contestants.map((run) => run()));
  return contestants.map((_, index) =>
    runs
      .map((round) => round[index])
      .sort((a, b) => a.seconds - b.seconds)
      .at(rounds >> 1),
  );
}

/** The flags for this many nodes at the density of 60 in 200 m x 200 m. */
export function atUsualDensity(nodes) {
  const sideM = 200 * Math.sqrt(nodes / 60);
  return ['--set', `area={width: ${sideM}, height: ${sideM}}`];
}

export function show(label, text) {
  console.log(`  ${label.padEnd(42)}${text}`);
}
