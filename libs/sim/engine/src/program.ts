import type { Clock, Timer } from '@motebed/clock';
import type { Detail, NodeEvent } from '@motebed/wire';
import type { LocalNode } from './hosted-node.js';

/** Feeds events and wake-ups to a booted node, whether it is local or remote. */
export interface Program {
  /** `arriving` is the payload that a `frame` event would make the node deliver, by its promise. */
  push(event: NodeEvent, arriving?: Uint8Array): void;
  /** No wake-up comes until the next event. */
  suspend(): void;
  inspect(): Promise<Detail | undefined>;
  end(reason: 'killed' | 'dropped', message: string): void;
}

/** Makes the event that a node gets with each wake-up, if its link has one. */
export type WakeEvent = () => NodeEvent;

export class LocalProgram implements Program {
  private readonly wake: Timer;
  /** When `wake` is due. Kept here, since most events do not change it. */
  private armedUs: number | undefined = undefined;

  constructor(
    private readonly node: LocalNode,
    clock: Clock,
    wakeEvent?: WakeEvent,
  ) {
    this.wake = clock.timer(() => {
      this.armedUs = undefined;
      if (wakeEvent) node.handle(wakeEvent());
      node.advance(clock.nowUs + 1);
      this.rearm();
    });
  }

  push(event: NodeEvent): void {
    this.node.handle(event);
    this.rearm();
  }

  suspend(): void {
    this.armedUs = undefined;
    this.wake.stop();
  }

  inspect(): Promise<Detail | undefined> {
    return Promise.resolve(this.node.inspect());
  }

  end(): void {
    this.suspend();
    this.node.end?.();
  }

  /** Follows a change of the node's `wakeUs`. */
  rearm(): void {
    const wakeUs = this.node.wakeUs;
    if (wakeUs === (this.armedUs ?? Infinity)) return;
    this.armedUs = wakeUs < Infinity ? wakeUs : undefined;
    if (wakeUs < Infinity) this.wake.startAt(wakeUs);
    else this.wake.stop();
  }
}
