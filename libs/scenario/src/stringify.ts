import { Document, isScalar, visit } from 'yaml';
import type { LoadedScenario } from './load.js';

/** The resolved scenario as YAML. Loading it, from any folder, gives an equal scenario. */
export function stringifyScenario({ document }: Pick<LoadedScenario, 'document'>): string {
  const yaml = new Document(document, { aliasDuplicateObjects: false });
  visit(yaml, {
    Seq(_, list) {
      if (list.items.every(isScalar)) list.flow = true;
    },
  });
  // Block scalars and folded lines do not keep every string as it is.
  return yaml.toString({
    lineWidth: 0,
    flowCollectionPadding: false,
    blockQuote: false,
    doubleQuotedAsJSON: true,
  });
}
