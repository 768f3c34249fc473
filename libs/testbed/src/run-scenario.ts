import { Run, type RunnerOptions, type RunResult } from '@motebed/runner';
import type { LoadedScenario } from '@motebed/scenario';

export type RunOptions = RunnerOptions;

/** A run with all that its options call for, ready to `execute`. */
export function createRun(loaded: LoadedScenario, options: RunOptions = {}): Promise<Run> {
  return Promise.resolve(new Run(loaded, options));
}

export async function runScenario(
  loaded: LoadedScenario,
  options: RunOptions = {},
): Promise<RunResult> {
  return (await createRun(loaded, options)).execute();
}
