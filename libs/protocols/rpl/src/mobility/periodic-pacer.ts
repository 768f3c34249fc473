import type { ProtocolTimer } from '@motebed/mote';
import type { RplNode } from '../node.js';
import type { DioPacer } from '../upward/strategy.js';

/** DIOs at an interval of the variant's choosing, in place of Trickle. Nothing hurries or silences them. */
export class PeriodicPacer implements DioPacer {
  private readonly timer: ProtocolTimer;

  constructor(
    private readonly node: RplNode,
    private readonly intervalUs: () => number,
  ) {
    this.timer = node.context.timer(() => {
      this.timer.start(intervalUs());
      node.membership.sendDio();
    });
  }

  start(): void {
    this.timer.start(this.intervalUs() * this.node.context.random.next());
  }

  stop(): void {
    this.timer.stop();
  }

  inconsistent(): void {}

  consistent(): void {}
}
