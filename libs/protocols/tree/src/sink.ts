import {
  BROADCAST,
  packetIdOf,
  type Context,
  type Payload,
  type Protocol,
  type ReceivedFrame,
  type Table,
} from '@motebed/mote';
import { encode, read } from './messages.js';
import type { TreeParams } from './params.js';
import { sourceRoute } from './rules.js';

/** Starts each round of beacons, and learns every node's parent from the paths that arrive. */
export class Sink implements Protocol {
  private readonly parents = new Map<number, number>();
  private sequence = 0;

  constructor(
    private readonly context: Context,
    private readonly params: TreeParams,
  ) {}

  onBoot(): void {
    const { context, params } = this;
    context.report({ rank: 0 });
    const timer = context.after(context.random.below(params.forwardDelayUs), () => {
      const payload = encode({ type: 'beacon', sequence: this.sequence++ & 0xffff, metric: 0 });
      context.send({ to: BROADCAST, payload, control: 'beacon' });
      timer.start(params.beaconIntervalUs);
    });
  }

  onFrame(frame: ReceivedFrame): void {
    const { context, parents } = this;
    const message = read(context, frame);
    if (message?.type === 'command') context.drop(packetIdOf(message.data), 'loop');
    if (message?.type !== 'collect') return;
    const { path, data } = message;
    path.forEach((node, index) => parents.set(node, path[index + 1] ?? context.id));
    context.report({ routes: parents.size });
    if (data.length > 0) context.deliver(data);
  }

  onPayload({ packet, to, bytes }: Payload): void {
    const { context } = this;
    const path = sourceRoute(to, context.id, this.parents);
    if (typeof path === 'string') return context.drop(packet, path);
    const payload = encode({ type: 'command', source: context.id, hops: 0, path, data: bytes });
    context.send({ to: path[0]!, payload, packet });
  }

  inspect(): Table[] {
    return [{ title: 'Topology', columns: ['Node', 'Parent'], rows: [...this.parents] }];
  }
}
