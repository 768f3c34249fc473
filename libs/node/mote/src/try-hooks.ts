import { Clock } from '@motebed/clock';
import { NodeContext } from './node-context.js';
import type { ProtocolDefinition } from './protocol.js';
import { welcomeFor } from './rig.js';
import { DERIVED, UnusableHooks } from './wrap.js';

/**
 * Makes a derived protocol's hooks for a sensor and for a sink that never boot, so that a mistake in
 * their shape is found before a run starts. Throws UnusableHooks.
 */
export function tryHooks(definition: ProtocolDefinition): void {
  if (!(DERIVED in definition)) return;
  for (const role of ['router', 'sink'] as const) {
    const welcome = welcomeFor(definition, { role });
    try {
      definition.create(
        new NodeContext(welcome, new Clock(), { act(): void {} }),
        welcome.protocol.params,
      );
    } catch (error) {
      // Any other failure may be due to these nodes, which have no battery or position.
      if (error instanceof UnusableHooks) throw error;
    }
  }
}
