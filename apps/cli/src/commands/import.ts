import { importScenario } from '@motebed/scenario';
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('import')
    .description('print a scenario made from a Cooja simulation, a movement trace or a CSV file')
    .argument('<file>', 'a .csc, positions.dat, BonnMotion, ns-2 or .csv file')
    .action(async (file: string) => {
      const { text, notes } = await importScenario(file);
      for (const note of notes) process.stderr.write(`${note}\n`);
      process.stdout.write(text);
    });
}
