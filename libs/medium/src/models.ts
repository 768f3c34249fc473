import type { RadioSpec } from '@motebed/scenario';
import { LogDistance } from './log-distance.js';
import type { Propagation } from './propagation.js';
import { UnitDisk } from './unit-disk.js';

export function createPropagation(spec: RadioSpec): Propagation {
  switch (spec.model) {
    case 'log-distance':
      return new LogDistance(spec);
    case 'unit-disk':
      return new UnitDisk(spec);
  }
}
