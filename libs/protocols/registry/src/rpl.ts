import type { ProtocolDefinition } from '@motebed/mote';

export const RPL: readonly ProtocolDefinition[] = [];
