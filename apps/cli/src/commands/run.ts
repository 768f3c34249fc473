import {
  claimRunFolder,
  formatSummary,
  MODES,
  releaseRunFolder,
  type Mode,
  type RecordLevel,
} from '@motebed/results';
import {
  abortOnSignals,
  exitStatusOf,
  parseSpeed,
  runScenario,
  type RunOptions,
} from '@motebed/testbed';
import { Option, type Command } from 'commander';
import { createProgressBar } from '../progress-bar.js';
import { loadFromFlags, withScenario, type ScenarioFlags } from '../scenario-options.js';

interface RunFlags extends ScenarioFlags {
  mode: Mode;
  speed?: string;
  out?: string;
  force?: boolean;
  record: RecordLevel;
  listen?: string;
  json?: boolean;
}

export function register(program: Command): void {
  withScenario(program.command('run').description('run a scenario and print its results'))
    .addOption(
      new Option('--mode <mode>', 'where the nodes run').choices(MODES).default('processes'),
    )
    .option('--speed <n|max>', 'a multiple of real time (default: max)')
    .option('--out <dir>', 'the run folder (default: a new one under runs/)')
    .option('--force', 'replace the results of an earlier run in --out')
    .addOption(
      new Option('--record <level>', 'what the run folder holds')
        .choices(['full', 'summary'])
        .default('full'),
    )
    .option('--listen <endpoint>', 'where nodes connect (default: a free port on loopback)')
    .option('--json', 'print summary.json in place of the table')
    .action(run);
}

async function run(scenario: string, flags: RunFlags): Promise<void> {
  const loaded = await loadFromFlags(scenario, flags);
  const speed = parseSpeed(flags.speed ?? 'max', '--speed');
  const signal = abortOnSignals();
  const outDir = claimRunFolder({ out: flags.out, name: loaded.scenario.name, force: flags.force });
  const bar = await createProgressBar();
  const options: RunOptions = {
    mode: flags.mode,
    speed,
    record: flags.record,
    outDir,
    listen: flags.listen,
    token: process.env.MOTEBED_TOKEN || undefined,
    signal,
    onProgress: (progress) => bar?.update(progress),
  };
  const { summary } = await runScenario(loaded, options).finally(() => {
    bar?.stop();
    releaseRunFolder(outDir);
  });
  process.stdout.write(
    flags.json ? `${JSON.stringify(summary, null, 2)}\n` : formatSummary(summary, outDir),
  );
  process.exitCode = exitStatusOf(summary);
}
