import type { ProtocolDefinition } from '@motebed/mote';

export const BASELINES: readonly ProtocolDefinition[] = [];
