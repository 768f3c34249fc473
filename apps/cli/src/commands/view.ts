import { once } from 'node:events';
import { DEFAULT_CONTROL_PORT } from '@motebed/control-client';
import { InputError } from '@motebed/scenario';
import { tokenFrom } from '@motebed/secret';
import { abortOnSignals } from '@motebed/testbed';
import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('view')
    .description('open a finished run in the dashboard, with a time slider')
    .argument('<dir>', 'a run folder')
    .option('--port <port>', `where to listen (default: ${DEFAULT_CONTROL_PORT}, or any free one)`)
    .option('--host <address>', 'any but loopback needs MOTEBED_TOKEN')
    .action(view);
}

async function view(dir: string, { port, host }: { port?: string; host?: string }): Promise<void> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 0xffff))
    throw new InputError(`--port: "${port}" is no port; give a number up to 65535`);
  const { serveRunFolder } = await import('@motebed/dashboard');
  const token = tokenFrom(process.env);
  const server = await serveRunFolder(dir, {
    host,
    token,
    port: Number(port ?? DEFAULT_CONTROL_PORT),
    orAnyPort: port === undefined,
  });
  const stopped = once(abortOnSignals(), 'abort');
  process.stderr.write(
    `Dashboard: ${server.url}${token ? '/?token=YOUR_MOTEBED_TOKEN' : ''} (Ctrl-C ends it)\n`,
  );
  await stopped;
  await server.close();
}
