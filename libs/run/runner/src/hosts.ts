import type { NodeFactory } from '@motebed/engine';
import { Mote, type ProtocolDefinition } from '@motebed/mote';
import { resolveProtocol } from '@motebed/registry';
import type { LoadedScenario } from '@motebed/scenario';
import { isOwnProgram } from '@motebed/scenario-model';
import type { NodeAction, ProtocolChoice } from '@motebed/wire';
import type { Logger } from 'pino';
import { FirmwareNodes } from './firmware-nodes.js';
import type { BaseRunnerOptions, NodeHost } from './options.js';
import type { RemoteNodes } from './remote-nodes.js';

export interface HostAssignment {
  createNode: NodeFactory;
  /** Undefined if every node runs in this process. */
  remote: RemoteNodes | undefined;
  firmware: FirmwareNodes;
}

/** Decides where each node runs: in an extension, in this process, or behind the hub. */
export async function assignHosts(
  loaded: LoadedScenario,
  options: BaseRunnerOptions,
  logger: Logger,
  onChange: () => void,
): Promise<HostAssignment> {
  const { mode, extensions = [] } = options;
  const extensionFor = (id: number): NodeHost | undefined =>
    extensions.find(({ hostedNodes }) => hostedNodes?.has(id));
  const definitions = new Map<ProtocolChoice, ProtocolDefinition>();
  const firmware = new FirmwareNodes(loaded);
  const remoteSpecs = [];
  for (const spec of loaded.scenario.nodes) {
    const { id, protocol, implementation } = spec;
    if (extensionFor(id)) continue;
    if (mode !== 'in-process' || !isOwnProgram(implementation)) remoteSpecs.push(spec);
    else if (implementation.kind === 'builtin' && !definitions.has(protocol))
      definitions.set(protocol, resolveProtocol(protocol));
  }
  // ZeroMQ is loaded only when needed, because loading it would slow every short run of a sweep.
  const remote =
    remoteSpecs.length > 0
      ? new (await import('./remote-nodes.js')).RemoteNodes(
          remoteSpecs,
          loaded,
          options,
          logger,
          onChange,
        )
      : undefined;
  return {
    remote,
    firmware,
    createNode: (welcome, outlet) => {
      const emit = (action: NodeAction): void => outlet.emit(action);
      return (
        extensionFor(welcome.node)?.createNode?.(welcome, emit) ??
        remote?.hub.createNode(welcome) ??
        firmware.createNode(welcome, emit) ??
        new Mote(definitions.get(welcome.protocol)!, welcome, outlet)
      );
    },
  };
}
