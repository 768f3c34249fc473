import { adup } from '@motebed/adup';
import { protocolFromSource, type ProtocolDefinition } from '@motebed/mote';
import { oneHop } from '@motebed/one-hop';
import type { ProtocolChoice } from '@motebed/wire';
import { BASELINES } from './baselines.js';
import { RPL } from './rpl.js';

export const PROTOCOLS: readonly ProtocolDefinition[] = [adup, oneHop, ...BASELINES, ...RPL];

export function findProtocol(name: string): ProtocolDefinition | undefined {
  return PROTOCOLS.find((protocol) => protocol.name === name);
}

/** The code that a node runs. */
export function resolveProtocol({ name, source }: ProtocolChoice): ProtocolDefinition {
  const protocol = source === undefined ? findProtocol(name) : protocolFromSource(source);
  if (!protocol) throw new Error(`there is no protocol "${name}"`);
  return protocol;
}
