import { Run, type RunResult } from '@motebed/runner';
import type { LoadedScenario } from '@motebed/scenario';
import { dashboardExtensions } from './extensions/dashboard.js';
import { gatewayExtensions } from './extensions/gateway.js';
import { reportExtensions } from './extensions/report.js';
import type { RunOptions } from './options.js';

/** A run with all that its options call for, ready to `execute`. */
export async function createRun(loaded: LoadedScenario, options: RunOptions = {}): Promise<Run> {
  const extensions = [...(options.extensions ?? [])];
  for (const more of [gatewayExtensions, dashboardExtensions, reportExtensions]) {
    extensions.push(...(await more(loaded, options)));
  }
  return new Run(loaded, { ...options, extensions });
}

export async function runScenario(
  loaded: LoadedScenario,
  options: RunOptions = {},
): Promise<RunResult> {
  return (await createRun(loaded, options)).execute();
}
