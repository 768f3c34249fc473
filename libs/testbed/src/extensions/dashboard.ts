import type { RunExtension } from '@motebed/runner';
import type { LoadedScenario } from '@motebed/scenario';
import type { RunOptions } from '../options.js';

export const dashboardExtensions = (
  _loaded: LoadedScenario,
  _options: RunOptions,
): Promise<RunExtension[]> => Promise.resolve([]);
