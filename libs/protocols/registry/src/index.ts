import { adup } from '@motebed/adup';
import type { ProtocolDefinition } from '@motebed/mote';
import { oneHop } from '@motebed/one-hop';
import type { ProtocolChoice } from '@motebed/wire';
import { BASELINES } from './baselines.js';
import { RPL } from './rpl.js';

export const PROTOCOLS: readonly ProtocolDefinition[] = [adup, oneHop, ...BASELINES, ...RPL];

export function findProtocol(name: string): ProtocolDefinition | undefined {
  return PROTOCOLS.find((protocol) => protocol.name === name);
}

/** The code that a node runs. */
export function resolveProtocol({ name }: ProtocolChoice): Promise<ProtocolDefinition> {
  const protocol = findProtocol(name);
  return protocol
    ? Promise.resolve(protocol)
    : Promise.reject(new Error(`there is no protocol "${name}"`));
}
