import type { RunExtension } from '@motebed/runner';
import type { LoadedScenario } from '@motebed/scenario';
import type { RunOptions } from '../options.js';

export async function dashboardExtensions(
  _loaded: LoadedScenario,
  { control, token, mode }: RunOptions,
): Promise<RunExtension[]> {
  if (!control) return [];
  const { ControlServer } = await import('@motebed/control');
  return [new ControlServer({ ...control, token, inContainer: mode === 'containers' })];
}
