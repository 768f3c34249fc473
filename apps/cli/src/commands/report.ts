import { join } from 'node:path';
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('report')
    .description("write a run's or a sweep's report.html again, and print its path")
    .argument('<dir>', 'a run folder or a sweep folder')
    .action(async (dir: string) => {
      const { isSweepFolder, SweepData, SweepFolder, writeOutputs } =
        await import('@motebed/sweep');
      if (isSweepFolder(dir)) writeOutputs(new SweepData(SweepFolder.read(dir)));
      else await (await import('@motebed/report')).reportOnRunFolder(dir);
      process.stdout.write(`${join(dir, 'report.html')}\n`);
    });
}
