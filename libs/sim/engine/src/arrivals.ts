import type { AirFrame } from '@motebed/medium';
import type { Scenario } from '@motebed/scenario-model';
import type { Ledger } from './ledger.js';
import { payloadOf } from './packet.js';

/** Whether all nodes run the same built-in protocol, so that each knows what the others can send. */
export function isUniform({ nodes }: Scenario): boolean {
  const { protocol } = nodes[0]!;
  const text = JSON.stringify(protocol);
  return (
    protocol.source === undefined &&
    protocol.attack === undefined &&
    nodes.every(
      (node) =>
        node.implementation.kind === 'builtin' &&
        (node.protocol === protocol || JSON.stringify(node.protocol) === text),
    )
  );
}

/** Picks out the frames that a sink's promise of `deliveries` covers, during one boot. */
export class Arrivals {
  private readonly sources = new Set<number>();

  constructor(
    private readonly sink: number,
    private readonly ledger: Pick<Ledger, 'find'>,
  ) {}

  /** The payload that the sink would deliver, if the promise covers this frame that it has received. */
  payloadIn({ target, packet: id, bytes }: AirFrame): Uint8Array | undefined {
    const packet = target === this.sink && id !== 0 ? this.ledger.find(id) : undefined;
    if (packet?.direction !== 'upward') return undefined;
    const payload = payloadOf(packet);
    if (!Buffer.from(bytes).includes(Buffer.from(payload))) return undefined;
    if (this.sources.has(packet.source)) return payload;
    this.sources.add(packet.source);
    return undefined;
  }
}
