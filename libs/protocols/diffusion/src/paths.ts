/** Positive and negative reinforcement: which neighbour a node draws each source's events from. */
import type { Context, Table } from '@motebed/mote';
import { Gradients } from './gradients.js';
import { encode } from './messages.js';

class Path {
  readonly reinforced = new Gradients();
  /** The neighbour that was first with the latest exploratory event. */
  preferred: number | undefined = undefined;
  /** The neighbour that was first with the latest event on a reinforced path. */
  supplier: number | undefined = undefined;
  /** The exploratory event whose reinforcement has been passed on. */
  answered: number | undefined = undefined;
}

export class Paths {
  private readonly bySource = new Map<number, Path>();

  constructor(
    private readonly context: Context,
    private readonly durationUs: number,
  ) {}

  of(source: number): Path {
    let path = this.bySource.get(source);
    if (path === undefined) this.bySource.set(source, (path = new Path()));
    return path;
  }

  /** Once for each exploratory event, however many sinks lie beyond. */
  reinforce(source: number, sequence: number): void {
    const path = this.of(source);
    if (path.preferred === undefined || path.answered === sequence) return;
    path.answered = sequence;
    const payload = encode({ type: 'reinforcement', source, sequence });
    this.context.send({ to: path.preferred, payload, control: 'reinforcement' });
  }

  onReinforcement(from: number, source: number, sequence: number): void {
    this.of(source).reinforced.set(from, this.context.nowUs + this.durationUs);
    this.reinforce(source, sequence);
  }

  refuse(neighbour: number, source: number): void {
    const payload = encode({ type: 'negative', source });
    this.context.send({ to: neighbour, payload, control: 'negative-reinforcement' });
  }

  /** A path that no one draws from any more is taken down towards the source. */
  onNegative(from: number, source: number): void {
    const { reinforced, supplier } = this.of(source);
    const wasLast = reinforced.remove(from) && !reinforced.any(this.context.nowUs);
    if (wasLast && supplier !== undefined) this.refuse(supplier, source);
  }

  /** Of two neighbours that sent the same event, the one that was not preferred is told to stop. */
  truncate(from: number, source: number): void {
    const path = this.of(source);
    if (from !== path.preferred) return this.refuse(from, source);
    if (path.supplier !== undefined && path.supplier !== from) this.refuse(path.supplier, source);
    path.supplier = from;
  }

  inspect(): Table {
    return {
      title: 'Paths',
      columns: ['Source', 'Preferred neighbour', 'Reinforced gradients'],
      rows: [...this.bySource].map(([source, { preferred, reinforced }]) => [
        source,
        preferred ?? null,
        reinforced.all(this.context.nowUs).join(' '),
      ]),
    };
  }
}
