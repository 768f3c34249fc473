import {
  MAX_EXCEPTIONS,
  packetIdOf,
  type Context,
  type OutgoingFrame,
  type Payload,
  type Promising,
  type Protocol,
  type QuietBroadcasts,
  type QuietOutcomes,
  type ReceivedFrame,
  type Table,
} from '@motebed/mote';
import { HeldPackets } from '@motebed/routing-parts';
import { ParentSet } from '@motebed/rrd-plus';
import { Advertiser } from './advertiser.js';
import {
  beaconsFrom,
  decode,
  encode,
  INFINITE_RANK,
  type Downward,
  type Upward,
} from './messages.js';
import type { AdupParams } from './params.js';

/** Sends data up through the parents that RRD+ keeps, and passes commands down their route. */
export class Sensor implements Protocol, Promising {
  private readonly parents: ParentSet<number>;
  /** A leaf has none, so that no node chooses it as a parent. */
  private readonly advertiser: Advertiser | undefined;
  private readonly held: HeldPackets;
  private nextPacketId = 0;

  constructor(
    private readonly context: Context,
    private readonly params: AdupParams,
  ) {
    const scale = { increase: 1, ceiling: params.maxRank, infinite: INFINITE_RANK };
    this.parents = new ParentSet(context, params, scale, () => this.onParentsChanged());
    this.held = new HeldPackets(context, params, () => this.parents.best !== undefined);
    this.advertiser = context.role === 'leaf' ? undefined : new Advertiser(context, params);
  }

  onFrame({ from, payload, rssiDbm }: ReceivedFrame): void {
    const message = decode(payload);
    if (message === undefined || typeof from !== 'number') return this.context.count('malformed');
    switch (message.type) {
      case 'beacon':
        return this.parents.hear(from, message.rank, rssiDbm);
      case 'upward':
        return this.relayUp(message);
      case 'downward':
        return this.relayDown(message);
    }
  }

  onPayload({ to, bytes }: Payload): void {
    const packetId = this.nextPacketId++ & 0xffff;
    const { hopLimit } = this.params;
    this.sendUp({
      type: 'upward',
      hopLimit,
      data: bytes,
      source: this.context.id,
      destination: to,
      nextHop: 0,
      packetId,
    });
  }

  inspect(): Table[] {
    return [this.parents.inspect((id) => id)];
  }

  quietOutcomes({ to }: OutgoingFrame): QuietOutcomes | undefined {
    return this.parents.quietOutcomes(to as number);
  }

  /** Algorithm 1 ignores a sender that is no nearer to the sink, unless it is a parent. */
  quietBroadcasts(): QuietBroadcasts | undefined {
    const { all, rank } = this.parents;
    if (all.length > MAX_EXCEPTIONS) return undefined;
    return beaconsFrom(
      rank,
      all.map(({ address }) => address),
    );
  }

  private relayUp(message: Upward): void {
    const { context } = this;
    const packet = packetIdOf(message.data);
    if (context.role === 'leaf') context.drop(packet, 'no-route');
    else if (message.source === context.id) context.drop(packet, 'loop');
    else if (message.hopLimit <= 1) context.drop(packet, 'hop-limit');
    else this.sendUp({ ...message, hopLimit: message.hopLimit - 1 });
  }

  private sendUp(message: Upward): void {
    const { context, parents } = this;
    const to = parents.best?.address;
    if (to === undefined) return this.held.add(message.data, () => this.sendUp(message));
    const packet = packetIdOf(message.data);
    const payload = encode(message.source === context.id ? { ...message, nextHop: to } : message);
    context.send({ to, payload, packet, onSent: (result) => parents.sent(to, result) });
  }

  private relayDown(message: Downward): void {
    const { context } = this;
    const { route, offset, data } = message;
    const to = route[offset + 1];
    const packet = packetIdOf(data);
    if (route[offset] !== context.id) context.count('malformed');
    else if (to === undefined) context.deliver(data);
    else if (context.role === 'leaf') context.drop(packet, 'no-route');
    else context.send({ to, payload: encode({ ...message, offset: offset + 1 }), packet });
  }

  private onParentsChanged(): void {
    const { context, parents } = this;
    const { best, rank } = parents;
    context.report({ parent: best?.address ?? null, rank: best ? rank : null });
    // The paper picks the next hop just before sending, so frames queued for a lost parent are rerouted.
    const withdrawn = context.withdraw(
      ({ to, payload }) => !parents.has(to as number) && decode(payload)?.type === 'upward',
    );
    this.advertiser?.setRank(rank);
    for (const { payload } of withdrawn) this.sendUp(decode(payload) as Upward);
    this.held.release();
  }
}
