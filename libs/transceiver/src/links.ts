import type { LinkSpec } from '@motebed/scenario';
import { Csma } from './csma.js';
import { IEEE_802154 } from './ieee802154.js';
import type { LinkType } from './link-layer.js';
import { RawLink } from './raw.js';

export function linkType(spec: LinkSpec): LinkType {
  switch (spec.type) {
    case 'csma':
      return { ...IEEE_802154, create: (parts) => new Csma(spec, parts) };
    case 'raw':
      return { ...IEEE_802154, create: (parts) => new RawLink(parts) };
  }
}
