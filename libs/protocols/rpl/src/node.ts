import {
  ANY_OUTCOME,
  BROADCAST,
  type Address,
  type Context,
  type OutgoingFrame,
  type Payload,
  type Promising,
  type Protocol,
  type QuietOutcomes,
  type ReceivedFrame,
  type Table,
} from '@motebed/mote';
import {
  datagramOf,
  formatIp,
  hasValidChecksum,
  icmp,
  IcmpType,
  isLinkScoped,
  isMulticast,
  LINK_LOCAL,
  Lowpan,
  parseIp,
  prefixOf,
  udp,
  type Datagram,
  type Icmp,
  type IpAddress,
  type Prefix,
  type Udp,
} from '@motebed/sixlowpan';
import { datagramFor, isOurs, labelOf, RplUdpPort } from './application.js';
import { DaoAgent } from './downward/dao-agent.js';
import type { StoringMode } from './downward/storing.js';
import { Layers, layersIn } from './extension/layers.js';
import { Forwarder } from './forwarder.js';
import type { RplParams } from './params.js';
import { Membership, type Neighbour } from './upward/membership.js';
import type { UpwardStrategy } from './upward/strategy.js';
import { decode } from './wire/decode.js';
import { encode } from './wire/encode.js';
import type { Message } from './wire/messages.js';

/** A hop limit that 6LoWPAN can elide. */
const LINK_HOP_LIMIT = 64;
/** An echo has an identifier and a sequence number before its data. */
const ECHO_HEADER_BYTES = 4;

/** One RPL node: its addresses, its parts, and what it does with datagrams that are for itself. */
export class RplNode implements Protocol, Promising {
  readonly isRoot: boolean;
  readonly linkLocal: IpAddress;
  address: IpAddress = '';
  readonly lowpan: Lowpan;
  readonly membership: Membership;
  readonly forwarder: Forwarder;
  readonly daos: DaoAgent;
  readonly downward: StoringMode;
  readonly upward: UpwardStrategy;
  /** The hooks of extensions and attacks. Undefined in a node that has none. */
  readonly layers: Layers | undefined;

  constructor(
    readonly context: Context,
    readonly params: RplParams,
    downward: (node: RplNode) => StoringMode,
    upward: (node: RplNode) => UpwardStrategy,
  ) {
    this.isRoot = context.role === 'sink';
    this.lowpan = new Lowpan(context, {
      addressing: params.addressing,
      reassemblyBuffers: params.reassemblyBuffers,
      onSent: (to, result) => {
        if (to !== BROADCAST) this.upward.parents.sent(to, result);
      },
    });
    this.linkLocal = LINK_LOCAL + this.lowpan.interfaceId;
    // After a restart, neighbours still send here before any DIO has named the prefix.
    this.usePrefix(prefixOf(parseIp(params.prefix)));
    this.membership = new Membership(this);
    this.forwarder = new Forwarder(this);
    this.daos = new DaoAgent(this);
    this.downward = downward(this);
    const layers = layersIn(params);
    this.layers = layers.length > 0 ? new Layers(this, layers) : undefined;
    const strategy = upward(this);
    this.upward = this.layers?.extend(strategy) ?? strategy;
  }

  onBoot(): void {
    this.membership.boot();
  }

  onFrame(frame: ReceivedFrame): void {
    const reception = this.lowpan.receive(frame);
    switch (reception.type) {
      case 'datagram':
        return this.forwarder.receive(reception.datagram, frame.from, frame.to, frame.rssiDbm);
      case 'malformed':
        return this.context.count('malformed');
      case 'lost': {
        const packet = reception.start && labelOf(reception.start).packet;
        return this.context.drop(packet ?? 0, 'reassembly-full');
      }
      case 'waiting':
        return;
    }
  }

  onPayload(payload: Payload): void {
    const { direction, to, bytes } = payload;
    const { address, context } = this;
    const { dodag } = this.membership;
    if (!dodag) return this.forwarder.held.add(bytes, () => this.onPayload(payload));
    const isUpward = direction === 'upward';
    const destination = isUpward ? dodag.id : dodag.prefix + this.lowpan.interfaceIdOfNode(to);
    if (destination === address) return context.deliver(bytes);
    this.forwarder.originate(datagramFor(address, destination, isUpward, bytes, this.params));
  }

  get quietDeliveries(): boolean {
    return this.isRoot && this.layers === undefined;
  }

  quietOutcomes({ to }: OutgoingFrame): QuietOutcomes | undefined {
    return to === BROADCAST ? ANY_OUTCOME : this.upward.parents.quietOutcomes?.(to);
  }

  inspect(): Table[] {
    const { dodag, rank } = this.membership;
    const identity = {
      title: 'DODAG',
      columns: ['Address', 'Root', 'Instance', 'Version', 'Mode', 'Rank'],
      rows: dodag
        ? [
            [
              formatIp(this.address),
              formatIp(dodag.id),
              dodag.instance,
              dodag.version,
              dodag.mop,
              rank,
            ],
          ]
        : [],
    };
    return [identity, this.upward.parents.inspect(), this.downward.routes.inspect()];
  }

  usePrefix(prefix: Prefix): void {
    this.address = prefix + this.lowpan.interfaceId;
    this.lowpan.contexts = this.params.contextCompression ? [prefix] : [];
  }

  sendToNeighbour(message: Message, { link, linkLocal }: Neighbour): void {
    const upper = encode(this.linkLocal, linkLocal, message);
    const datagram = datagramOf(this.linkLocal, linkLocal, LINK_HOP_LIMIT, upper);
    this.lowpan.send(datagram, link, { control: message.type });
  }

  sendRouted(message: Message, to: IpAddress): void {
    const { address, params } = this;
    this.forwarder.originate(
      datagramOf(address, to, params.hopLimit, encode(address, to, message)),
    );
  }

  /** Handles a datagram whose final destination is this node. */
  receiveLocal(datagram: Datagram, from: Address, rssiDbm: number): void {
    const { context } = this;
    const { source, destination, upper } = datagram;
    const isKnown = upper.type === 'udp' || upper.type === 'icmp';
    if (!isKnown || isMulticast(source) || !hasValidChecksum(source, destination, upper))
      return context.count('malformed');
    if (upper.type === 'udp') {
      if (isOurs(datagram)) context.deliver(upper.data);
      else this.receiveForeign(source, upper);
    } else if (upper.icmpType === IcmpType.rpl) {
      this.receiveControl(datagram, upper, from, rssiDbm);
    } else if (upper.icmpType === IcmpType.echoRequest && upper.data.length >= ECHO_HEADER_BYTES) {
      this.answerEcho(datagram, upper, from);
    } else if (upper.icmpType < IcmpType.echoRequest) {
      context.count('icmp-errors');
    } else {
      const { icmpType } = upper;
      const isDiscovery = icmpType >= IcmpType.routerSolicitation && icmpType <= IcmpType.redirect;
      context.count(isDiscovery ? 'neighbour-discovery' : 'malformed');
    }
  }

  /** A UDP datagram of another stack's application. */
  private receiveForeign(source: IpAddress, { sourcePort, destinationPort, data }: Udp): void {
    const { context, params, address, isRoot } = this;
    const port = isRoot ? RplUdpPort.server : RplUdpPort.client;
    if (params.application !== 'rpl-udp' || destinationPort !== port || isLinkScoped(source))
      return context.count('unknown-port');
    context.count(isRoot ? 'udp-requests' : 'udp-responses');
    if (!isRoot || sourcePort !== RplUdpPort.client) return;
    const response = udp(address, source, port, sourcePort, data);
    this.forwarder.originate(datagramOf(address, source, params.hopLimit, response));
  }

  private receiveControl(
    { source, destination }: Datagram,
    upper: Icmp,
    link: Address,
    rssiDbm: number,
  ): void {
    const message = decode(upper);
    if (message?.type === 'dao') return this.daos.onDao(message, source, link);
    if (message?.type === 'dao-ack') return this.daos.onDaoAck(message);
    if (!message || !isLinkScoped(source)) return this.context.count('malformed');
    const sender = { link, linkLocal: source };
    if (message.type === 'dis') this.membership.onDis(message, sender, isMulticast(destination));
    else this.membership.onDio(message, sender, rssiDbm, isMulticast(destination));
  }

  private answerEcho({ source, destination }: Datagram, request: Icmp, from: Address): void {
    const isNear = isLinkScoped(source);
    const ownChoice = isNear ? this.linkLocal : this.address;
    const own = isMulticast(destination) ? ownChoice : destination;
    const upper = icmp(own, source, IcmpType.echoReply, 0, request.data);
    const reply = datagramOf(own, source, this.params.hopLimit, upper);
    this.context.count('echo-requests');
    if (isNear || isLinkScoped(own)) this.lowpan.send(reply, from, {});
    else this.forwarder.originate(reply);
  }
}
