import type { FaultDocument } from '@motebed/scenario';
import { InvalidArgumentError, type Command } from 'commander';

export function numberArgument(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Expected a number.');
}

/** "2,5-9" or "sensors", as the items of a scenario's node list. */
function nodeList(text: string): (number | string)[] {
  return text.split(',').map((item) => (/^\d+$/.test(item) ? Number(item) : item));
}

/** One subcommand for each fault. The run checks them, as it does those of a scenario. */
export function addFaultCommands(
  command: (usage: string, description: string) => Command,
  send: (fault: FaultDocument) => Promise<void>,
): void {
  const apply = (fault: object): Promise<void> => send(fault as FaultDocument);
  const onNodes = {
    kill: 'kill nodes: ids, ranges such as 2-20, sinks, sensors or all',
    restart: 'boot nodes afresh, with all state lost',
    freeze: 'stop nodes, with their state kept',
    thaw: 'let frozen nodes go on',
  };
  for (const [name, description] of Object.entries(onNodes)) {
    command(`${name} <nodes...>`, description).action((nodes: string[]) =>
      apply({ [name]: nodes.flatMap(nodeList) }),
    );
  }
  command(
    'partition <groups...>',
    'let nodes hear only their own group, such as 1-30 31,40-60',
  ).action((groups: string[]) => apply({ partition: groups.map(nodeList) }));
  command('heal', 'end the partition, and mend every link').action(() => apply({ heal: true }));

  const onLink = (name: string, description: string): Command =>
    command(name, description)
      .argument('<from>', 'a node id', numberArgument)
      .argument('<to>', 'a node id', numberArgument)
      .option('--one-way', 'only from the first to the second');
  type LinkFlags = { oneWay?: boolean };
  for (const [name, description] of Object.entries({
    cut: 'cut one link',
    mend: 'mend one link',
  })) {
    onLink(name, description).action((from: number, to: number, { oneWay }: LinkFlags) =>
      apply({ [name]: { from, to, bothWays: !oneWay } }),
    );
  }
  onLink('degrade', 'make one link lose a share of its frames')
    .argument('<loss>', 'from 0 to 1', numberArgument)
    .action((from: number, to: number, loss: number, { oneWay }: LinkFlags) =>
      apply({ degrade: { from, to, loss, bothWays: !oneWay } }),
    );

  const withPlace = (parent: Command): Command =>
    parent.argument('<x>', 'metres', numberArgument).argument('<y>', 'metres', numberArgument);
  withPlace(command('jam', 'place a jammer'))
    .option('--power <dB>', "relative to a node's transmitter", numberArgument)
    .option('--duty <share>', 'of each period for which it is on', numberArgument)
    .option('--period <time>', 'such as 100ms')
    .option('--channel <n>', 'the one channel to jam', numberArgument)
    .option('--name <name>', 'to tell it from other jammers')
    .action((x: number, y: number, flags: object) =>
      apply({ jam: { position: [x, y], ...flags } }),
    );
  command('unjam [name]', 'remove one jammer, or all').action((name?: string) =>
    apply({ unjam: name ?? true }),
  );
  withPlace(
    command('move', 'put a node somewhere else').argument('<node>', 'its id', numberArgument),
  ).action((node: number, x: number, y: number) => apply({ move: { node, to: [x, y] } }));
  command('command', 'send one packet from the sink to a node')
    .argument('<node>', 'its id', numberArgument)
    .option('--bytes <n>', 'the size of the payload', numberArgument)
    .action((to: number, flags: object) => apply({ command: { to, ...flags } }));
}
