import { Clock, Wheel } from '@motebed/clock';
import { createPropagation, Medium } from '@motebed/medium';
import { createMover, Field, place, spatialIndices, type Leg } from '@motebed/mobility';
import type { Fault, Scenario } from '@motebed/scenario-model';
import { Sniffer } from '@motebed/sniffer';
import { linkType } from '@motebed/transceiver';
import { ActionQueue } from './action-queue.js';
import { AddressBook } from './address-book.js';
import { scheduledFaults } from './churn.js';
import { Digest } from './digest.js';
import { applyFault } from './faults.js';
import { Ledger } from './ledger.js';
import { Lookahead } from './lookahead.js';
import type { NodeFactory } from './hosted-node.js';
import { combine, type AppliedFault, type Observer } from './observer.js';
import type { Packet } from './packet.js';
import { Reachability } from './reachability.js';
import { booksOf } from './sniffer-books.js';
import { Station } from './station.js';
import { Application } from './traffic.js';
import type { SimulationContext } from './context.js';

const SETTLE_INTERVAL_US = 250_000;

/**
 * With buckets of 128 us, a turn of the wheel holds a cycle of ContikiMAC. A large network would fill
 * those, and gets buckets of 16 us.
 */
const bucketBitsFor = (nodes: number): number => (nodes > 1000 ? 4 : 7);

/**
 * One run, in virtual time. Within a microsecond faults come first, then the channel's timers, then
 * the nodes' actions. The outcome does not depend on where nodes run, nor on how the calls to
 * `advance` divide the time.
 */
export class Simulation {
  readonly stations: readonly Station[];
  readonly context: SimulationContext;
  private readonly byId: (Station | undefined)[] = [];
  private readonly digest = new Digest();
  private readonly reachability: Reachability;
  private readonly application: Application;
  private readonly schedule: AppliedFault[];
  private concludedUs = Infinity;
  /** Where the current call to `advance` returns. */
  private untilUs = 0;
  /** Where the current call to `runBefore` stops. */
  private limitUs = 0;
  private nextFault = 0;
  private lost: { station: Station; boots: number; reason: string }[] = [];

  constructor(
    readonly scenario: Scenario,
    createNode: NodeFactory,
    observers: readonly Observer[] = [],
  ) {
    this.context = this.createContext(createNode, combine([this.digest, ...observers]));
    this.stations = scenario.nodes.map((spec) => new Station(spec, this.context));
    for (const station of this.stations) this.byId[station.id] = station;
    this.reachability = new Reachability(this.stations, this.context);
    this.application = new Application(this.context, this.station, this.reachability);
    if (scenario.nodes.some(({ implementation }) => implementation.kind === 'firmware'))
      this.context.sniffer = new Sniffer(booksOf(this.context, this.station, this.application));
    this.schedule = scheduledFaults(scenario).map((timed) => ({ ...timed, origin: 'scenario' }));

    const settle = this.context.clock.timer(() => {
      this.context.sniffer?.expire();
      this.context.ledger.settle();
      settle.start(SETTLE_INTERVAL_US);
    });
    settle.start(SETTLE_INTERVAL_US);
    for (const station of this.stations) station.restart();
    this.applyDueFaults();
  }

  get nowUs(): number {
    return this.context.clock.nowUs;
  }

  /** When the run is complete: at the scenario's duration, unless it was concluded earlier. */
  get endUs(): number {
    return Math.min(this.scenario.durationUs, this.concludedUs);
  }

  findStation(id: number): Station | undefined {
    return this.byId[id];
  }

  readonly station = (id: number): Station => {
    const station = this.byId[id];
    if (station === undefined) throw new RangeError(`there is no node ${id}`);
    return station;
  };

  /**
   * Runs everything before `untilUs`, and the scenario's faults at it. `shouldStop` is asked after
   * each round of remote steps, and may end the call early. No step is under way when it returns.
   */
  async advance(untilUs: number, shouldStop?: () => boolean): Promise<void> {
    const { clock, lookahead } = this.context;
    this.untilUs = untilUs;
    while (clock.nowUs < this.untilUs && clock.nowUs !== this.concludedUs) {
      this.runBefore(
        Math.min(this.untilUs, this.concludedUs, this.schedule[this.nextFault]?.atUs ?? Infinity),
      );
      const { nowUs } = clock;
      let stops = false;
      if (lookahead.isOpen) {
        await lookahead.settle(nowUs, nowUs);
        stops = shouldStop?.() ?? false;
        if (stops || nowUs >= this.limitUs || this.lost.length > 0)
          await lookahead.settle(nowUs, Infinity);
      }
      this.applyDueFaults();
      if (this.lost.length > 0) this.killLostNodes();
      if (stops) return;
    }
  }

  /** Makes the current call to `advance` return when this microsecond is over. */
  interrupt(): void {
    this.untilUs = Math.min(this.untilUs, this.nowUs + 1);
    this.limitUs = Math.min(this.limitUs, this.untilUs);
  }

  /** Makes the current microsecond the run's last. It may be called in the middle of `advance`. */
  concludeAfterNow(): void {
    this.concludedUs = Math.min(this.concludedUs, this.nowUs + 1);
    this.limitUs = Math.min(this.limitUs, this.concludedUs);
  }

  /** Applies a fault that the scenario does not have. Call it only between calls to `advance`. */
  intervene(fault: Fault, origin: 'control' | 'outside' | 'script', reason?: string): void {
    this.apply({ atUs: this.nowUs, fault, origin, reason });
  }

  /**
   * The packets that are still open, each with the outcome that it would have if the run ended now.
   */
  unsettled(): Iterable<Packet> {
    return this.context.ledger.unsettled();
  }

  /** The digest of the run up to now. */
  digestNow(): string {
    return this.digest.value(this.unsettled());
  }

  /** Runs until `limitUs`, or until the answer of a remote node is needed. */
  private runBefore(limitUs: number): void {
    const { clock, actions, lookahead } = this.context;
    this.limitUs = limitUs;
    for (;;) {
      const endUs = lookahead.deadlineUs < this.limitUs ? lookahead.deadlineUs : this.limitUs;
      const timer = clock.first;
      const action = actions.first;
      if (action && action.dueUs < endUs && !(timer && timer.dueUs <= action.dueUs)) {
        clock.nowUs = action.dueUs;
        actions.applyNext();
      } else if (timer && timer.dueUs < endUs) {
        clock.fireNext();
      } else {
        return clock.moveTo(endUs);
      }
    }
  }

  private applyDueFaults(): void {
    while (this.schedule[this.nextFault]?.atUs === this.nowUs)
      this.apply(this.schedule[this.nextFault++]!);
  }

  /**
   * A node that failed its step is killed by that step's deadline. A kill cancels every action that
   * has not taken effect. Of that step only promised deliveries can have, and a replay makes those too,
   * so it needs only the kill.
   */
  private killLostNodes(): void {
    const lost = this.lost.sort((a, b) => a.station.id - b.station.id);
    this.lost = [];
    for (const { station, boots, reason } of lost) {
      if (station.boots !== boots || station.status === 'down') continue;
      this.intervene({ type: 'kill', nodes: [station.id] }, 'outside', reason);
    }
  }

  private apply(applied: AppliedFault): void {
    this.context.observer.onFault?.(applied);
    applyFault(applied.fault, this.context, this.station, this.application);
    this.reachability.invalidate();
  }

  private createContext(createNode: NodeFactory, observer: Observer): SimulationContext {
    const { scenario } = this;
    const { nodes, area, seed, processingDelayUs } = scenario;
    const clock = new Clock(new Wheel(bucketBitsFor(nodes.length)));
    const propagation = createPropagation(scenario.radio);
    const starts = place(scenario, propagation.rangeM);
    const movers = nodes.map((node) => createMover(node, scenario));
    const indices = spatialIndices(starts, Math.max(1, propagation.reachM));
    const ids = new Uint16Array(nodes.length);
    nodes.forEach(({ id }, position) => (ids[indices[position]!] = id));
    const onLeg = (index: number, leg: Leg): void => observer.onLeg?.(ids[index]!, leg);
    const field = new Field(clock, area, propagation.reachM, starts, movers, onLeg, indices);
    const radios = nodes.map(({ id, link }, position) => {
      const { modulation, announces } = linkType(link);
      return { id, index: indices[position]!, modulation, announces };
    });
    const isFrozen = (id: number): boolean => this.station(id).status === 'frozen';
    const sinks = nodes.filter(({ role }) => role === 'sink').map(({ id }) => id);
    return {
      scenario,
      sinks,
      clock,
      field,
      medium: new Medium(clock, field, propagation, seed, radios, observer.onTransmission!),
      ledger: new Ledger(clock, scenario.packetTimeoutUs, isFrozen, observer, sinks.length),
      actions: new ActionQueue(processingDelayUs),
      lookahead: new Lookahead(),
      observer,
      createNode,
      addressBook: new AddressBook(),
      sniffer: undefined,
      control: new Map(),
      counters: new Map(),
      onDelivered: (packet, id) => this.application.onDelivered(packet, this.station(id)),
      onRadioChanged: () => this.reachability.invalidate(),
      onLost: (id, reason) => {
        const station = this.station(id);
        this.lost.push({ station, boots: station.boots, reason });
      },
      onFailed: (id, origin, reason) => {
        observer.onFault?.({
          atUs: clock.nowUs,
          fault: { type: 'kill', nodes: [id] },
          origin,
          reason,
        });
        this.station(id).kill(origin === 'node' ? 'dropped' : 'killed', reason);
        this.reachability.invalidate();
        if (origin === 'battery' && scenario.until === 'first-death') this.concludeAfterNow();
      },
    };
  }
}
