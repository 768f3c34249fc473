import type { RunExtension } from '@motebed/runner';
import type { RunOptions } from './options.js';

/** What lets a person watch a run. */
export async function watchingExtensions({
  control,
  token,
  mode,
}: RunOptions): Promise<RunExtension[]> {
  if (!control) return [];
  const { ControlServer } = await import('@motebed/control');
  return [new ControlServer({ ...control, token, inContainer: mode === 'containers' })];
}
