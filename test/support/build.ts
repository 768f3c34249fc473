import { execFileSync } from 'node:child_process';
import type { TestProject } from 'vitest/node';

/** Tests that start processes run what is in dist/, so it must be current. */
export default function setup(project: TestProject) {
  const build = () => {
    execFileSync(process.execPath, ['scripts/build.js', '--if-stale', '--no-types'], {
      cwd: project.config.root,
      stdio: 'inherit',
    });
  };
  build();
  project.onTestsRerun(build);
}
