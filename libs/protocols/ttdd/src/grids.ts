/** The upper tier: each source's grid, and the subscriptions that climb it. */
import type { Context, Table } from '@motebed/mote';
import { broadcastAfterJitter, Seen } from '@motebed/routing-parts';
import type { Courier } from './courier.js';
import { adjacentPoints, distanceM, placeOf, type Place, type Point } from './geometry.js';
import { encode, type Message } from './messages.js';
import { MISSED_RENEWALS, type TtddParams } from './params.js';
import { SoftState } from './soft-state.js';

/** What a node knows of one source, as a dissemination node or as a primary agent. */
interface Feed {
  /** Undefined at the source. */
  upstream: Place | undefined;
  /** It is a dissemination node until then. */
  onGridUntilUs: number;
  /** When the upstream last showed that it works, by an offer or a report. */
  suppliedUs: number;
  subscribedUs: number;
  readonly downstream: SoftState<Place>;
}

export class Grids {
  private readonly feeds = new Map<number, Feed>();
  private readonly seen: Seen;
  /** The upstream of neighbours that are dissemination nodes, by source and neighbour. */
  private readonly replicas: SoftState<Place>;
  /** The primary agents of the sinks whose floods have come here. */
  private readonly primaries: SoftState<Place>;

  constructor(
    private readonly context: Context,
    private readonly params: TtddParams,
    private readonly courier: Courier,
  ) {
    this.seen = new Seen(params.gridLifetimeUs);
    this.replicas = new SoftState(context, params.gridLifetimeUs);
    this.primaries = new SoftState(context, MISSED_RENEWALS * params.floodIntervalUs);
  }

  /** Starts this node's own grid, with itself on a crossing point. */
  build(grid: number): void {
    this.join(this.context.id, grid, placeOf(this.context), undefined);
  }

  /** False if another node serves the crossing point, or none is near enough to. */
  onAnnounced({ crossing, source, grid, upstream }: Message<'announcement'>): boolean {
    const { context, params } = this;
    if (source === context.id || distanceM(placeOf(context), crossing) >= params.cellSize / 2)
      return false;
    if (!this.seen.add(source, grid, context.nowUs)) return false;
    this.join(source, grid, crossing, upstream);
    broadcastAfterJitter(context, params.jitterUs, {
      payload: encode({ type: 'replica', source, upstream }),
      control: 'replica',
    });
    return true;
  }

  onReplica(from: number, { source, upstream }: Message<'replica'>): void {
    this.replicas.set((source << 16) | from, upstream);
  }

  onFlood({ sink, primary }: Message<'flood'>): void {
    if (distanceM(placeOf(this.context), primary) > this.params.cellSize) return;
    this.primaries.set(sink, primary);
    this.inTurn(
      this.feeds.size * 2 * this.params.jitterUs,
      (feed) => this.isOnGrid(feed),
      (source) => this.offer(source, primary),
    );
  }

  noteReport(source: number): void {
    this.feed(source).suppliedUs = this.context.nowUs;
  }

  /** A primary agent without a working upstream takes the first of the offers that a flood draws. */
  onOffer({ source, upstream }: Message<'offer'>): void {
    const { nowUs } = this.context;
    const feed = this.feed(source);
    if (
      !this.isOnGrid(feed) &&
      source !== this.context.id &&
      nowUs - feed.suppliedUs >= this.params.updateIntervalUs
    ) {
      feed.suppliedUs = nowUs;
      this.setUpstream(feed, upstream);
    }
    this.subscribe(source);
  }

  onSubscription({ source, downstream }: Message<'subscription'>): void {
    if (downstream.id !== this.context.id)
      this.feed(source).downstream.set(downstream.id, downstream);
    this.subscribe(source);
  }

  /** Stands in for a neighbouring dissemination node that has failed. */
  takeOver(subscription: Message<'subscription'>): void {
    const { context } = this;
    const { source, to } = subscription;
    const upstream = this.replicas.get((source << 16) | to.id);
    if (upstream === undefined || context.role === 'leaf') return;
    const feed = this.feed(source);
    if (!this.isOnGrid(feed) || feed.upstream?.id === to.id) {
      context.count('grid-takeovers');
      feed.onGridUntilUs = context.nowUs + this.params.gridLifetimeUs;
      this.setUpstream(feed, upstream);
    }
    this.onSubscription(subscription);
  }

  subscribeToAll(): void {
    const sinceUs = this.context.nowUs - this.params.gridLifetimeUs;
    this.inTurn(
      this.params.updateIntervalUs,
      (feed) => this.isOnGrid(feed) || feed.suppliedUs > sinceUs,
      (source) => this.subscribe(source),
    );
  }

  /** One subscription goes upstream for all that come from below. */
  subscribe(source: number): void {
    const { context } = this;
    const feed = this.feed(source);
    if (!feed.upstream || context.nowUs - feed.subscribedUs < this.params.updateIntervalUs / 2)
      return;
    feed.subscribedUs = context.nowUs;
    this.courier.send({
      type: 'subscription',
      to: feed.upstream,
      trail: [],
      source,
      downstream: placeOf(context),
    });
  }

  downstreamOf(source: number): Place[] {
    return (
      this.feeds
        .get(source)
        ?.downstream.live()
        .map(([, place]) => place) ?? []
    );
  }

  inspect(): Table {
    return {
      title: 'Sources',
      columns: ['Source', 'On its grid', 'Upstream', 'Downstream'],
      rows: [...this.feeds].map(([source, feed]) => [
        source,
        this.isOnGrid(feed) ? 'yes' : 'no',
        feed.upstream?.id ?? null,
        this.downstreamOf(source)
          .map(({ id }) => id)
          .join(' '),
      ]),
    };
  }

  private join(source: number, grid: number, at: Point, upstream: Place | undefined): void {
    const { context, params } = this;
    const feed = this.feed(source);
    const isNew = !this.isOnGrid(feed) || feed.downstream.live().length === 0;
    feed.onGridUntilUs = context.nowUs + params.gridLifetimeUs;
    this.setUpstream(feed, upstream);
    for (const crossing of adjacentPoints(at, params.cellSize)) {
      if (upstream && distanceM(upstream, crossing) < params.cellSize / 2) continue;
      this.courier.announce({
        type: 'announcement',
        crossing,
        source,
        grid,
        upstream: placeOf(context),
      });
    }
    // A sink that asked before the grid was here need not wait for its next flood.
    if (isNew) for (const [, primary] of this.primaries.live()) this.offer(source, primary);
  }

  /** One message for each of many sources, all at once, would overrun the send queue. */
  private inTurn(
    overUs: number,
    matches: (feed: Feed) => boolean,
    act: (source: number) => void,
  ): void {
    const sources = [...this.feeds].filter(([, feed]) => matches(feed));
    sources.forEach(([source], index) => {
      this.context.after((overUs * index) / sources.length, () => act(source));
    });
  }

  private offer(source: number, to: Place): void {
    this.courier.send({ type: 'offer', to, trail: [], source, upstream: placeOf(this.context) });
  }

  private setUpstream(feed: Feed, upstream: Place | undefined): void {
    if (feed.upstream?.id !== upstream?.id) feed.subscribedUs = -Infinity;
    feed.upstream = upstream;
  }

  private isOnGrid(feed: Feed): boolean {
    return feed.onGridUntilUs > this.context.nowUs;
  }

  private feed(source: number): Feed {
    let feed = this.feeds.get(source);
    if (feed === undefined) {
      const downstream = new SoftState<Place>(
        this.context,
        MISSED_RENEWALS * this.params.updateIntervalUs,
      );
      feed = {
        upstream: undefined,
        onGridUntilUs: 0,
        suppliedUs: -Infinity,
        subscribedUs: -Infinity,
        downstream,
      };
      this.feeds.set(source, feed);
    }
    return feed;
  }
}
