import {
  defineProtocol,
  packetIdOf,
  type Context,
  type Payload,
  type Protocol,
  type ReceivedFrame,
} from '@motebed/mote';

class OneHop implements Protocol {
  constructor(private readonly context: Context) {}

  onPayload({ to, bytes }: Payload): void {
    this.context.send({ to, payload: bytes, packet: packetIdOf(bytes) });
  }

  onFrame({ payload }: ReceivedFrame): void {
    this.context.deliver(payload);
  }
}

/** A frame carries the payload and nothing more, so that it loads the MAC as a bare test would. */
export const oneHop = defineProtocol({
  name: 'one-hop',
  summary: 'No routing: straight to the destination, or broadcast',
  params: {},
  directions: ['upward', 'downward', 'peer', 'broadcast'],
  maxPayloadBytes: (facts) => facts.framePayloadBytes,
  create: (context) => new OneHop(context),
});
