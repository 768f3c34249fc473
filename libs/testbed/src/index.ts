export { createLogger, NODE_FLAGS, packageRoot } from '@motebed/runner';
export type { Progress, RunResult } from '@motebed/runner';
export { EXIT, exitStatusOf, exitStatusOfError } from './exit-status.js';
export { findScenario } from './find-scenario.js';
export type { RunOptions } from './options.js';
export { createRun, runScenario } from './run-scenario.js';
export { abortOnSignals } from './signals.js';
export { parseSpeed, parseWallTimeMs } from './pace.js';
export { watchingExtensions } from './watching.js';
