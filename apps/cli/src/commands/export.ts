import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { parseDuration } from '@motebed/clock';
import { createPropagation } from '@motebed/medium';
import { sampleMovement, type Sample } from '@motebed/mobility';
import { InputError, listedIds } from '@motebed/scenario';
import type { Command } from 'commander';

const CHUNK_CHARACTERS = 1 << 16;

export function register(program: Command): void {
  program
    .command('export')
    .description("print a run's movement as a positions.dat for Cooja's Mobility plugin")
    .argument('<dir>', 'a run folder')
    .option('--every <time>', 'how often the position of a moving node is written', '1s')
    .action(run);
}

async function run(dir: string, { every }: { every: string }): Promise<void> {
  const stepUs = parseDuration(every) ?? 0;
  if (stepUs < 1000)
    throw InputError.at(`--every ${every}`, 'expected a duration of 1ms or more, such as 200ms');
  const { readRunFolder } = await import('@motebed/replay');
  const { loaded, summary, interventions } = await readRunFolder(dir);
  const samples = sampleMovement(loaded.scenario, {
    rangeM: createPropagation(loaded.scenario.radio).rangeM,
    interventions,
    stepUs,
    endUs: Math.round(summary.simulatedSeconds * 1e6),
  });
  const text = Readable.from(positionsDat(samples, listedIds(loaded)));
  await pipeline(text, process.stdout).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

/** Cooja takes single spaces only, and comments only at the start of a line. */
function* positionsDat(samples: Iterable<Sample>, ids: readonly number[]): Generator<string> {
  const indexOf = new Map(ids.map((id, index) => [id, index]));
  const metres = (value: number): number => Number(value.toFixed(6));
  let chunk = `# index seconds x y\n# The ids, from index 0: ${ids.join(' ')}\n`;
  for (const { node, atUs, xM, yM } of samples) {
    chunk += `${indexOf.get(node)} ${atUs / 1e6} ${metres(xM)} ${metres(yM)}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
