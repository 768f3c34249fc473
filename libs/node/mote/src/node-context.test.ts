import { expect, test } from 'vitest';
import { BROADCAST, defineProtocol, Rig } from './index.js';

test('timers work through an object derived from the context, whatever helpers a user puts on it', () => {
  const protocol = defineProtocol({
    name: 'derived',
    summary: 'Sends one frame after a second',
    params: {},
    create(context) {
      const inner = Object.create(Object.assign(context, { schedule() {}, first: 1 }));
      return {
        onBoot: () =>
          inner.after(1e6, () => inner.send({ to: BROADCAST, payload: Uint8Array.of(7) })),
        onFrame() {},
        onPayload() {},
      };
    },
  });
  const rig = new Rig(protocol);
  rig.advance(2e6);
  expect(rig.sent).toHaveLength(1);
});
