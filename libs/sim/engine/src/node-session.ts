import { Phase, type Timer } from '@motebed/clock';
import type { AirFrame, Radio } from '@motebed/medium';
import type { Outlet } from '@motebed/mote';
import { Random } from '@motebed/random';
import { isOwnProgram } from '@motebed/scenario-model';
import { AddressFilter, type LinkHost, type LinkLayer, type LinkType } from '@motebed/transceiver';
import {
  LIMITS,
  packetIdOf,
  type NodeAction,
  type NodeEvent,
  type RadioSettings,
  type RoutingState,
  type SendStatus,
} from '@motebed/wire';
import type { Actor } from './action-queue.js';
import { Arrivals, isUniform } from './arrivals.js';
import type { LocalNode } from './hosted-node.js';
import { LocalProgram, type Program } from './program.js';
import { PromptActions } from './prompt-actions.js';
import { RemoteProgram } from './remote-program.js';
import { startSensors, type SensorHost } from './sensors.js';
import { increment, type SimulationContext } from './context.js';
import { welcomeOf } from './welcome.js';

type Action<Type> = Extract<NodeAction, { type: Type }>;

/** A node's frames over all of its boots, without the link layer's own ACKs. */
export interface FrameCounts {
  offered: number;
  transmissions: number;
  receptions: number;
  accessFailures: number;
  noAck: number;
  control: number;
}

/** What a session needs from its station. */
export interface SessionOwner extends SensorHost {
  readonly isSink: boolean;
  readonly radio: Radio;
  readonly linkType: LinkType;
  readonly frames: FrameCounts;
  setRouting(routing: RoutingState): void;
  setPower(txPowerDbm: number, rangePercent: number): void;
}

/** A node from one boot until it goes down. It connects the node's program to its link layer. */
export class NodeSession implements Actor, LinkHost, Outlet {
  readonly id: number;
  readonly program: Program;
  /** A local node that is given its frames directly, which saves a lookup for each. */
  private readonly receiver: LocalNode | undefined;
  private readonly arrivals: Arrivals | undefined;
  private readonly link: LinkLayer;
  private readonly filter: AddressFilter;
  private readonly foreign: boolean;
  /** Its link reports the carrier, before each event and wake-up. */
  private readonly senses: boolean;
  /** These are kept here, and not in the station, to save a lookup for every frame that is received. */
  receptions = 0;
  /** The packet of the last frame, if that had no target. Further copies mean nothing to the ledger. */
  private floodedPacket = 0;
  private readonly isSink: boolean;
  private readonly slots: number;
  private readonly maxFrameBytes: number;
  private readonly sensors: Timer[];
  private readonly releaseTimer: Timer;
  /**
   * Events wait here while the node is frozen, and from a boot or a thaw until every other fault of
   * that microsecond has been applied.
   */
  private held: NodeEvent[] | undefined;
  private framesInLink = 0;
  private names: Set<string> | undefined = undefined;
  private ended = false;

  constructor(
    private readonly station: SessionOwner,
    bootIndex: number,
    private readonly context: SimulationContext,
  ) {
    const { clock, medium, scenario } = context;
    const { id, spec, radio } = station;
    this.id = id;
    this.isSink = station.isSink;
    this.slots = spec.linkInfo.slots;
    this.maxFrameBytes = spec.linkInfo.maxFrameBytes;
    this.foreign = !isOwnProgram(spec.implementation);
    this.filter = new AddressFilter(id, spec.linkInfo.panId);
    radio.tune(spec.linkInfo.channel);
    const random = new Random(scenario.seed, 'link', id, bootIndex);
    this.link = station.linkType.create({
      clock,
      medium,
      radio,
      filter: this.filter,
      random,
      host: this,
    });

    const welcome = welcomeOf(spec, bootIndex, context);
    const outlet = welcome.firmware ? new PromptActions(this, clock) : this;
    const launched = context.createNode(welcome, outlet);
    this.senses = this.link.carrier !== undefined;
    const wakeEvent = this.senses ? (): NodeEvent => this.carrier(false) : undefined;
    this.program =
      'step' in launched
        ? new RemoteProgram(
            launched,
            clock,
            context.lookahead,
            outlet,
            (reason) => context.onLost(id, reason),
            welcome.processingDelayUs,
            wakeEvent,
          )
        : new LocalProgram(launched, clock, wakeEvent);
    this.receiver = 'step' in launched || this.senses || !launched.receive ? undefined : launched;
    this.arrivals =
      'step' in launched && this.isSink && isUniform(scenario)
        ? new Arrivals(id, context.ledger)
        : undefined;

    this.held = [];
    this.releaseTimer = clock.timer(() => this.releaseHeld(), Phase.early);
    this.releaseTimer.start(0);
    this.sensors = startSensors(station, context, (event) => this.pushEvent(event));
    this.pushEvent({ type: 'boot', atUs: clock.nowUs });
  }

  pushEvent(event: NodeEvent, arriving?: Uint8Array): void {
    if (this.held !== undefined) {
      // A frozen node that moves gets a fix each second, and only the last one matters.
      if (event.type === 'position' && this.held.at(-1)?.type === 'position') this.held.pop();
      this.held.push(event);
      return;
    }
    if (this.senses) this.program.push(this.carrier(false));
    this.program.push(event, arriving);
  }

  freeze(): void {
    this.held ??= [];
    this.releaseTimer.stop();
    this.closeFilter(true);
    this.program.suspend();
  }

  thaw(): void {
    if (!this.held!.some(({ type }) => type === 'boot' || type === 'resume')) {
      this.held!.unshift({ type: 'resume', atUs: 0 });
    }
    this.closeFilter(false);
    this.releaseTimer.start(0);
  }

  end(reason: 'killed' | 'dropped', message: string): void {
    this.ended = true;
    for (const timer of [this.releaseTimer, ...this.sensors]) timer.stop();
    this.link.stop();
    this.context.medium.powerOff(this.station.radio);
    this.program.end(reason, message);
  }

  emit(action: NodeAction): void {
    this.context.actions.add(this, action);
  }

  apply(action: NodeAction): void {
    if (this.ended) return;
    const { station, context } = this;
    if (this.foreign) context.observer.onForeignAction?.(station.spec, action);
    switch (action.type) {
      case 'deliver':
        return this.deliver(action.bytes);
      case 'send':
        return this.send(action);
      case 'drop':
        if (this.registerName(action.cause))
          context.ledger.dropped(action.packet, this.id, action.cause);
        return;
      case 'state':
        return station.setRouting({
          parent: action.parent,
          rank: action.rank,
          routes: action.routes,
        });
      case 'count':
        if (this.registerName(action.name)) increment(context.counters, action.name);
        return;
      case 'measure':
        if (this.registerName(action.name))
          context.observer.onMeasured?.(this.id, action.name, action.value);
        return;
      case 'log':
        return context.observer.onLog?.(this.id, action.level, action.message, action.atUs);
      case 'serial':
        return context.observer.onSerial?.(this.id, action.text, action.atUs);
      case 'radio':
        return this.configure(action);
      case 'cca':
        if (this.link.assessChannel) this.link.assessChannel();
        else this.fail('it asked for a CCA, which only a raw link offers');
        return;
      case 'crash':
        return this.fail(`it crashed: ${action.message}`);
    }
  }

  prefetch(): number {
    return this.receptions + (this.receiver?.prefetch?.() ?? 0);
  }

  onReceived(frame: AirFrame, rssiDbm: number, lqi: number): void {
    const { clock, ledger, sniffer } = this.context;
    if (sniffer === undefined || sniffer.isNews(frame, this.id)) {
      this.receptions++;
      if (frame.target === this.id) frame.arrived = true;
      const floodedPacket = frame.target === 0 ? frame.packet : 0;
      if (frame.packet !== 0 && (floodedPacket === 0 || floodedPacket !== this.floodedPacket))
        ledger.received(frame, this.id);
      this.floodedPacket = floodedPacket;
      sniffer?.onReceived(frame, this.id);
    }
    if (this.receiver === undefined || this.held !== undefined)
      this.pushEvent(
        { type: 'frame', atUs: clock.nowUs, bytes: frame.bytes, rssiDbm, lqi },
        this.arrivals?.payloadIn(frame),
      );
    else if (this.receiver.receive!(clock.nowUs, frame.bytes, rssiDbm, lqi))
      (this.program as LocalProgram).rearm();
  }

  onSent(frame: AirFrame, status: SendStatus, attempts: number, ackRssiDbm: number | null): void {
    const { frames } = this.station;
    this.framesInLink--;
    if (!this.link.setOn) this.context.observer.onSent?.(frame, status);
    // For firmware this was one attempt, or an ACK. The sniffer knows which.
    if (!this.senses) {
      frames.transmissions += attempts;
      if (status === 'no-ack') frames.noAck++;
      if (status === 'channel-busy') frames.accessFailures++;
      if (frame.packet !== 0) this.context.ledger.sent(frame, status);
    }
    this.context.sniffer?.onSent(frame, status);
    this.pushEvent({ type: 'sent', atUs: this.context.clock.nowUs, status, attempts, ackRssiDbm });
  }

  onCca(clear: boolean): void {
    this.pushEvent({ type: 'cca', atUs: this.context.clock.nowUs, clear });
  }

  onCarrierEdge(): void {
    if (this.held === undefined) this.program.push(this.carrier(true));
  }

  private closeFilter(closed: boolean): void {
    this.filter.closed = closed;
    this.link.onFilterChanged?.();
  }

  private carrier(edge: boolean): NodeEvent {
    const { receiving, rssiDbm } = this.link.carrier!();
    return { type: 'carrier', atUs: this.context.clock.nowUs, receiving, rssiDbm, edge };
  }

  private releaseHeld(): void {
    const events = this.held!;
    const atUs = this.context.clock.nowUs;
    this.held = undefined;
    for (const event of events) this.program.push({ ...event, atUs });
  }

  private send({ bytes, packet = 0, partOf, control }: Action<'send'>): void {
    const { station, context } = this;
    const { slots, maxFrameBytes } = this;
    if (this.framesInLink >= slots) {
      return this.fail('it sent a frame before the transceiver had answered the last one');
    }
    if (bytes.length > maxFrameBytes) {
      return this.fail(
        `it sent a frame of ${bytes.length} bytes, and the link carries ${maxFrameBytes}`,
      );
    }
    if (control !== undefined) {
      if (!this.registerName(control)) return;
      station.frames.control++;
      increment(context.control, control);
    }
    if (!this.senses) station.frames.offered++;
    this.framesInLink++;
    if (packet !== 0) context.ledger.offered(packet, this.id);
    const header = station.linkType.readHeader(bytes);
    const target = context.addressBook.nodeAt(header?.destination);
    const frame = {
      bytes,
      header,
      from: this.id,
      target,
      packet,
      partOf,
      miss: undefined,
      arrived: false,
    };
    this.link.send(context.sniffer?.onSend(frame) ?? frame);
  }

  private deliver(bytes: Uint8Array): void {
    const { context } = this;
    const verdict = context.ledger.delivered(bytes, this.id, this.isSink);
    if (verdict === 'first') context.onDelivered(context.ledger.find(packetIdOf(bytes))!, this.id);
    else if (verdict !== 'again') increment(context.counters, `${verdict}-deliveries`);
  }

  private configure(settings: RadioSettings): void {
    const { filter, link, context } = this;
    if (settings.on !== undefined && !link.setOn) {
      return this.fail('it switched its receiver, which only a raw link offers');
    }
    const readdresses = settings.shortAddress !== undefined || settings.longAddress !== undefined;
    if (readdresses) context.addressBook.remove(this.id, filter);
    filter.configure(settings);
    link.onFilterChanged?.();
    if (readdresses) context.addressBook.add(this.id, filter);
    const { radio } = this.station;
    if (settings.channel !== undefined) {
      if (settings.channel !== radio.channel && !this.senses) context.onRadioChanged();
      radio.tune(settings.channel);
    }
    const { txPower = radio.txPowerDbm, rangePercent = radio.rangePercent } = settings;
    this.station.setPower(txPower, rangePercent);
    if (settings.on !== undefined) link.setOn?.(settings.on);
  }

  /**
   * Each name adds an entry to the results, so a node that uses too many is dropped. Returns false
   * if it was.
   */
  private registerName(name: string): boolean {
    this.names ??= new Set();
    if (this.names.add(name).size <= LIMITS.namesPerNode) return true;
    this.fail(`it used over ${LIMITS.namesPerNode} names for causes, counters and control packets`);
    return false;
  }

  private fail(reason: string): void {
    this.context.onFailed(this.id, 'node', reason);
  }
}
