import { BROADCAST, defineProtocol, packetIdOf, type Address } from 'motebed';

const BEACON = 0x3e;
const DATA = 0x3f;
const MAX_HOPS = 32;

/** Each node says how many hops it is from the sink, and data goes to the nearest neighbour. */
export default defineProtocol({
  name: 'gradient',
  summary: 'Data runs down a gradient of hop counts',
  params: {
    interval: { kind: 'duration', default: '2s', min: '10ms', about: 'Between beacons' },
  },
  directions: ['upward'],
  maxPayloadBytes: ({ framePayloadBytes }) => framePayloadBytes - 2,

  create(context, { intervalUs }) {
    const isSink = context.role === 'sink';
    let parent: Address | undefined;
    let hops = isSink ? 0 : MAX_HOPS;

    const follow = (neighbour: Address | undefined, distance: number): void => {
      parent = neighbour;
      hops = distance;
      context.report({ parent: typeof parent === 'number' ? parent : null, rank: hops });
    };
    const silence = context.timer(() => follow(undefined, MAX_HOPS));

    const beacon = context.timer(() => {
      if (hops < MAX_HOPS && context.role !== 'leaf') {
        context.send({ to: BROADCAST, payload: Uint8Array.of(BEACON, hops), control: 'beacon' });
      }
      beacon.start(intervalUs * context.random.between(0.9, 1.1));
    });

    const forward = (data: Uint8Array, hopsLeft: number): void => {
      const packet = packetIdOf(data);
      if (isSink) return context.deliver(data);
      if (parent === undefined) return context.drop(packet, 'no-route');
      if (hopsLeft === 0) return context.drop(packet, 'hop-limit');
      context.send({
        to: parent,
        payload: Uint8Array.of(DATA, hopsLeft - 1, ...data),
        packet,
        onSent: ({ status }) => {
          if (status === 'no-ack') follow(undefined, MAX_HOPS);
        },
      });
    };

    return {
      onBoot: () => beacon.start(intervalUs * context.random.next()),
      onPayload: ({ bytes }) => forward(bytes, MAX_HOPS),
      onFrame({ from, payload }) {
        const [type, count] = payload;
        if (count === undefined || (type !== BEACON && type !== DATA)) {
          context.count('malformed');
        } else if (type === DATA) {
          forward(payload.slice(2), count);
        } else if (!isSink && (count + 1 < hops || from === parent)) {
          follow(from, count + 1);
          silence.start(3 * intervalUs);
        }
      },
    };
  },
});
