import { BROADCAST, type Context, type OutgoingFrame } from '@motebed/mote';

/** All neighbours hear a flood at once, and would collide if they all passed it on at once. */
export function broadcastAfterJitter(
  context: Context,
  jitterUs: number,
  { payload, packet, control }: Pick<OutgoingFrame, 'payload' | 'packet' | 'control'>,
): void {
  context.after(context.random.below(jitterUs), () => {
    context.send({ to: BROADCAST, payload, packet, control });
  });
}
