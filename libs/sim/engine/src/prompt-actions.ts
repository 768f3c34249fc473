import type { Clock, Timer } from '@motebed/clock';
import type { Outlet } from '@motebed/mote';
import type { NodeAction } from '@motebed/wire';
import type { Actor } from './action-queue.js';

/**
 * The processing delay of firmware, whatever the scenario's is. Its MAC keeps time to the
 * microsecond, and counts its own delays.
 */
export const FIRMWARE_DELAY_US = 1;

/** The actions of one firmware node, which wait apart from the queue of the scenario's delay. */
export class PromptActions implements Outlet {
  private readonly waiting: NodeAction[] = [];
  private readonly timer: Timer;

  constructor(
    private readonly actor: Actor,
    private readonly clock: Clock,
  ) {
    this.timer = clock.timer(() => this.applyDue());
  }

  emit(action: NodeAction): void {
    if (this.waiting.push(action) === 1) this.timer.startAt(action.atUs + FIRMWARE_DELAY_US);
  }

  private applyDue(): void {
    const { waiting } = this;
    for (let next = waiting[0]; next !== undefined; next = waiting[0]) {
      const dueUs = next.atUs + FIRMWARE_DELAY_US;
      if (dueUs > this.clock.nowUs) return this.timer.startAt(dueUs);
      this.actor.apply(waiting.shift()!);
    }
  }
}
