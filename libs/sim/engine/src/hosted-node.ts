import type { Outlet } from '@motebed/mote';
import type { Delivery, Detail, NodeAction, NodeEvent, Quiet, Welcome } from '@motebed/wire';

/** A booted node that runs in this process. It is called at the time of each event. */
export interface LocalNode {
  /** When it wants `advance` to be called, or Infinity. */
  readonly wakeUs: number;
  handle(event: NodeEvent): void;
  /** A quicker way to handle a `frame` event. Returns whether `wakeUs` has changed. */
  receive?(atUs: number, bytes: Uint8Array, rssiDbm: number, lqi: number): boolean;
  /** Reads what `receive` will need, so that it is in the processor's cache. The result means nothing. */
  prefetch?(): number;
  advance(untilUs: number): void;
  inspect(): Detail | undefined;
  end?(): void;
}

export interface StepAnswer {
  readonly actions: readonly NodeAction[];
  readonly wakeUs: number | null;
  readonly quiet?: Quiet;
}

/** A booted node that runs in another process. Its events are batched into steps. */
export interface RemoteNode {
  /**
   * Rejects with NodeLost. The answer's times have been checked to lie within the step. It
   * has made the `promised` deliveries, which are left out of its actions.
   */
  step(
    events: NodeEvent[],
    fromUs: number,
    untilUs: number,
    promised: readonly Delivery[],
  ): Promise<StepAnswer>;
  /** `takeDeferred` is called if a request is sent, and gives the events that go with it. */
  inspect(takeDeferred: () => NodeEvent[]): Promise<Detail | undefined>;
  /** The node goes down: `killed` by a fault, or `dropped` for something that it did. */
  end(reason: 'killed' | 'dropped', message: string): void;
}

/** Boots a node. A local node passes its actions to `outlet`, each with the current time. */
export type NodeFactory = (welcome: Welcome, outlet: Outlet) => LocalNode | RemoteNode;

/** A remote node died, fell silent or broke the radio protocol. */
export class NodeLost extends Error {}
