import { defineProtocol, packetIdOf } from '@motebed/mote';

/** A frame carries the payload and nothing more, so that it loads the MAC as a bare test would. */
export const oneHop = defineProtocol({
  name: 'one-hop',
  summary: 'No routing: straight to the destination, or broadcast',
  params: {},
  directions: ['upward', 'downward', 'peer', 'broadcast'],
  maxPayloadBytes: (facts) => facts.framePayloadBytes,
  create: (context) => ({
    onPayload({ to, bytes }): void {
      context.send({ to, payload: bytes, packet: packetIdOf(bytes) });
    },
    onFrame({ payload }): void {
      context.deliver(payload);
    },
  }),
});
