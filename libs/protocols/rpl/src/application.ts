/** How the testbed's packets travel in UDP. */
import { packetIdOf } from '@motebed/mote';
import { IcmpType, innermost, type Datagram, type Label } from '@motebed/sixlowpan';
import { MESSAGE_TYPES } from './wire/messages.js';

/** Any root takes what comes for this port, as a node may change DODAG with packets on their way. */
export const COLLECT_PORT = 0xf0b0;
/** For packets to one node. Both ports compress to four bits. */
export const NODE_PORT = 0xf0b1;

export const isOurPort = (port: number): boolean => port === COLLECT_PORT || port === NODE_PORT;

export function labelOf(datagram: Datagram): Label {
  const { upper } = innermost(datagram);
  if (upper.type === 'udp' && isOurPort(upper.destinationPort))
    return { packet: packetIdOf(upper.data) };
  if (upper.type === 'icmp' && upper.icmpType === IcmpType.rpl)
    return { control: MESSAGE_TYPES[upper.code] };
  return {};
}
