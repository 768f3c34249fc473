import { aodv } from '@motebed/aodv';
import { flooding } from '@motebed/flooding';
import type { ProtocolDefinition } from '@motebed/mote';

export const BASELINES: readonly ProtocolDefinition[] = [aodv, flooding];
