import {
  packetIdOf,
  type Context,
  type Payload,
  type Promising,
  type Protocol,
  type QuietBroadcasts,
  type ReceivedFrame,
  type Table,
} from '@motebed/mote';
import { Advertiser } from './advertiser.js';
import { beaconsFrom, decode, encode, MAX_ID } from './messages.js';
import { buildRoute, NextHopTable } from './next-hop-table.js';
import type { AdupParams } from './params.js';

/** Learns the tree from upward packets, and sends commands along it by source routes. */
export class Sink implements Protocol, Promising {
  /** Only the first packet from a source changes the size of the table, which is reported. */
  readonly quietDeliveries = true;
  private readonly table: NextHopTable;
  private readonly advertiser: Advertiser;

  constructor(
    private readonly context: Context,
    params: AdupParams,
  ) {
    this.table = new NextHopTable(params.reorderWindowUs);
    this.advertiser = new Advertiser(context, params);
  }

  onBoot(): void {
    this.context.report({ rank: 0 });
    this.advertiser.setRank(0);
  }

  onFrame({ payload }: ReceivedFrame): void {
    const { context, table } = this;
    const message = decode(payload);
    if (message === undefined || (message.type === 'upward' && message.source > MAX_ID)) {
      context.count('malformed');
    } else if (message.type === 'upward') {
      table.learn(message.source, message.nextHop, message.packetId, context.nowUs);
      context.report({ routes: table.size });
      context.deliver(message.data);
    } else if (message.type === 'downward') {
      context.drop(packetIdOf(message.data), 'loop');
    }
  }

  onPayload({ packet, to, bytes }: Payload): void {
    const { context } = this;
    const route = buildRoute(to, context.id, this.table.nextHopOf);
    if (typeof route === 'string') context.drop(packet, route);
    else
      context.send({
        to: route[0]!,
        payload: encode({ type: 'downward', offset: 0, route, data: bytes }),
        packet,
      });
  }

  quietBroadcasts(): QuietBroadcasts {
    return beaconsFrom(0);
  }

  inspect(): Table[] {
    return [this.table.inspect(this.context.nowUs)];
  }
}
