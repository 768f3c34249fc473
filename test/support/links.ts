import { Random } from '@motebed/random';
import { AddressFilter, linkType } from '@motebed/transceiver';
import { air } from './air.js';

/** Link layers on a line, each fed from a queue of its own. Ids count from 1. `linkSpec` may be a list, with one for each. */
export function linked(linkSpec, radioSpec, xs: number[], seed = 1, mayIdle = true) {
  const specs = [linkSpec].flat();
  const type = linkType(specs[0]);
  const world = air(radioSpec, xs, seed, type.modulation, mayIdle && type.announces);
  const { clock, medium } = world;
  const nodes = medium.radios.map((radio) => {
    const node = { received: [], results: [], queue: [], radio };
    const host = {
      onReceived: (frame) => node.received.push(frame),
      onCca() {},
      onSent(frame, status, attempts) {
        node.results.push({ frame, status, attempts, atUs: clock.nowUs });
        node.queue.shift();
        if (node.queue.length > 0) link.send(node.queue[0]);
      },
    };
    const filter = new AddressFilter(radio.id, 0xabcd);
    const random = new Random(seed, 'link', radio.id);
    const link = linkType(specs[radio.index] ?? specs[0]).create({
      clock,
      medium,
      radio,
      filter,
      random,
      host,
    });
    return Object.assign(node, {
      link,
      send: (frame) => node.queue.push(frame) === 1 && link.send(frame),
    });
  });
  return { ...world, nodes };
}
