import { NodeLost, type RemoteNode, type StepAnswer } from '@motebed/engine';
import {
  checkStepAnswer,
  WireError,
  withoutPromised,
  type Delivery,
  type ChannelMessage,
  type Detail,
  type Done,
  type NodeEvent,
  type Step,
  type Welcome,
} from '@motebed/wire';

const INSPECT_TIMEOUT_MS = 1000;

/** What a connection needs from its slot. */
export interface ConnectionOwner {
  readonly inspectable: boolean;
  send(message: ChannelMessage): void;
  onEnded(reason: 'killed' | 'dropped', message: string): void;
}

interface OpenStep {
  step: Step;
  fromUs: number;
  promised: readonly Delivery[];
  resolve(answer: StepAnswer): void;
  reject(error: NodeLost): void;
}

/** The exchange with a remote node during one boot: the welcome, then one step at a time. */
export class NodeConnection implements RemoteNode {
  /** Why the node was lost, if it was. */
  failure: string | undefined = undefined;
  /** For how long the open step has gone unanswered. The hub counts it up. */
  waitedMs = 0;
  private open: OpenStep | undefined = undefined;
  private steps = 0;
  private welcomed = false;
  private inspection:
    { done: Promise<Detail | undefined>; finish(detail?: Detail): void } | undefined;
  private pendingDetails = 0;

  constructor(
    private readonly welcome: Welcome,
    private readonly owner: ConnectionOwner,
  ) {}

  get awaitsAnswer(): boolean {
    return this.welcomed && this.open !== undefined;
  }

  /** Sends the welcome once the node has joined, and then any step that was waiting for it. */
  begin(): void {
    this.welcomed = true;
    this.owner.send(this.welcome);
    if (this.open) this.owner.send(this.open.step);
  }

  step(
    events: NodeEvent[],
    fromUs: number,
    untilUs: number,
    promised: readonly Delivery[] = [],
  ): Promise<StepAnswer> {
    if (this.failure !== undefined) return Promise.reject(new NodeLost(this.failure));
    return new Promise((resolve, reject) => {
      const step: Step = { type: 'step', step: ++this.steps, untilUs, events };
      this.open = { step, fromUs, promised, resolve, reject };
      this.waitedMs = 0;
      if (this.welcomed) this.owner.send(step);
    });
  }

  inspect(takeDeferred: () => NodeEvent[]): Promise<Detail | undefined> {
    if (!this.welcomed || this.failure !== undefined || !this.owner.inspectable)
      return Promise.resolve(undefined);
    if (this.inspection) return this.inspection.done;
    let finish!: (detail?: Detail) => void;
    const done = new Promise<Detail | undefined>((resolve) => {
      const timeout = setTimeout(() => finish(), INSPECT_TIMEOUT_MS);
      finish = (detail): void => {
        clearTimeout(timeout);
        this.inspection = undefined;
        resolve(detail);
      };
    });
    this.inspection = { done, finish };
    this.pendingDetails++;
    const events = takeDeferred();
    this.owner.send(events.length > 0 ? { type: 'inspect', events } : { type: 'inspect' });
    return done;
  }

  end(reason: 'killed' | 'dropped', message: string): void {
    this.owner.onEnded(reason, message);
  }

  /** Throws WireError for an answer that breaks the rules. */
  receive(message: Done | Detail): void {
    const { open } = this;
    if (message.type === 'detail') {
      if (this.pendingDetails-- === 0)
        throw new WireError('a "detail" message that was not asked for');
      this.inspection?.finish(message);
      return;
    }
    if (!open) throw new WireError(`an answer to step ${message.step} while no step was open`);
    const answer = withoutPromised(message, open.promised);
    checkStepAnswer(open.step, open.fromUs, answer);
    this.open = undefined;
    open.resolve(answer);
  }

  fail(reason: string): void {
    this.failure ??= reason;
    this.inspection?.finish();
    this.open?.reject(new NodeLost(this.failure));
    this.open = undefined;
  }
}
