import { aodv } from '@motebed/aodv';
import { diffusion } from '@motebed/diffusion';
import { flooding } from '@motebed/flooding';
import { mdmr } from '@motebed/mdmr';
import type { ProtocolDefinition } from '@motebed/mote';
import { tree } from '@motebed/tree';
import { ttdd } from '@motebed/ttdd';

export const BASELINES: readonly ProtocolDefinition[] = [
  aodv,
  flooding,
  tree,
  mdmr,
  diffusion,
  ttdd,
];
