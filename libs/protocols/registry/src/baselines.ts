import { aodv } from '@motebed/aodv';
import { flooding } from '@motebed/flooding';
import type { ProtocolDefinition } from '@motebed/mote';
import { tree } from '@motebed/tree';

export const BASELINES: readonly ProtocolDefinition[] = [aodv, flooding, tree];
