import type { ProtocolDefinition } from '@motebed/mote';

export const MOBILE_SINKS: readonly ProtocolDefinition[] = [];
