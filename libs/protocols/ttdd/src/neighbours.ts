import { BROADCAST, type Context, type ProtocolTimer, type Table } from '@motebed/mote';
import { distanceM, placeOf, type Place, type Point } from './geometry.js';
import { encode, HELLO_ASKS, HELLO_FORWARDS, HELLO_FROM_SINK, type Message } from './messages.js';
import { MISSED_RENEWALS, type TtddParams } from './params.js';

const FIRST_HELLO_WITHIN_US = 500_000;
/** Nodes that boot together lose many hellos, so the interval starts here and doubles. */
const FIRST_INTERVAL_US = 1_000_000;
/** A missing ACK may be a collision, so its neighbour is passed over for this long, doubled each time. */
const FIRST_SUSPENSION_US = 500_000;

interface Neighbour extends Place {
  readonly forwards: boolean;
  readonly untilUs: number;
  suspendedUntilUs: number;
  failures: number;
}

/** Where the sensors in range are. A node that boots asks, and so does a sink that needs an agent. */
export class Neighbours {
  private readonly known = new Map<number, Neighbour>();
  private readonly timer: ProtocolTimer;
  private asks = true;
  private answering = false;
  private intervalUs = FIRST_INTERVAL_US;

  constructor(
    private readonly context: Context,
    private readonly params: TtddParams,
  ) {
    this.timer = context.timer(() => this.sayHello());
  }

  start(): void {
    this.timer.start(this.context.random.below(FIRST_HELLO_WITHIN_US));
  }

  onHello(id: number, { flags, at }: Message<'hello'>): void {
    const { context, params } = this;
    if (!(flags & HELLO_FROM_SINK)) {
      const untilUs = context.nowUs + MISSED_RENEWALS * params.helloIntervalUs;
      this.known.set(id, {
        id,
        xM: at.xM,
        yM: at.yM,
        forwards: (flags & HELLO_FORWARDS) !== 0,
        untilUs,
        suspendedUntilUs: 0,
        failures: 0,
      });
    }
    if (flags & HELLO_ASKS && !this.answering) {
      this.answering = true;
      this.timer.start(context.random.below(params.jitterUs));
    }
  }

  has(id: number): boolean {
    return this.known.has(id);
  }

  onAck(id: number): void {
    const neighbour = this.known.get(id);
    if (neighbour) neighbour.failures = neighbour.suspendedUntilUs = 0;
  }

  suspend(id: number): void {
    const neighbour = this.known.get(id);
    if (neighbour)
      neighbour.suspendedUntilUs =
        this.context.nowUs + FIRST_SUSPENSION_US * 2 ** neighbour.failures++;
  }

  /** The forwarding neighbour that is nearest to a point. */
  nearest(point: Point, except: readonly number[] = []): Place | undefined {
    const { nowUs } = this.context;
    let best: Place | undefined;
    let bestM = Infinity;
    for (const neighbour of this.known.values()) {
      if (!neighbour.forwards || neighbour.untilUs <= nowUs || neighbour.suspendedUntilUs > nowUs)
        continue;
      const awayM = distanceM(neighbour, point);
      if (awayM >= bestM || except.includes(neighbour.id)) continue;
      best = neighbour;
      bestM = awayM;
    }
    return best;
  }

  inspect(): Table {
    const rows = [...this.known.values()].map(({ id, xM, yM }) => [id, xM, yM]);
    return { title: 'Neighbours', columns: ['Node', 'x (m)', 'y (m)'], rows };
  }

  private sayHello(): void {
    const { context } = this;
    const flags = (this.asks ? HELLO_ASKS : 0) | (context.role === 'leaf' ? 0 : HELLO_FORWARDS);
    if (!this.answering)
      this.intervalUs = Math.min(2 * this.intervalUs, this.params.helloIntervalUs);
    this.asks = this.answering = false;
    context.send({
      to: BROADCAST,
      payload: encode({ type: 'hello', flags, at: placeOf(context) }),
      control: 'hello',
    });
    this.timer.start(this.intervalUs * context.random.between(0.75, 1));
  }
}
