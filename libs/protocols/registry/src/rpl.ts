import type { ProtocolDefinition } from '@motebed/mote';
import {
  coronaRpl,
  dRpl,
  dualMopRpl,
  merpl,
  mobilityEnhancedRpl,
  reverseTrickleRpl,
  rplHybrid,
  rplNonStoring,
  rplRrdPlus,
  rplStoring,
} from '@motebed/rpl';

export const RPL: readonly ProtocolDefinition[] = [
  rplStoring,
  rplNonStoring,
  rplHybrid,
  merpl,
  dRpl,
  dualMopRpl,
  rplRrdPlus,
  coronaRpl,
  mobilityEnhancedRpl,
  reverseTrickleRpl,
];
