import { Clock } from '@motebed/clock';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Field, Neighbours, NodeSet } from './index.js';

test('a search among few, many or all nodes finds just those members that are in range', () => {
  const starts = Array.from({ length: 70 }, (_, i) => ({ xM: (37 * i) % 100, yM: (53 * i) % 100 }));
  const still = {
    next: (startUs, from) => ({ startUs, endUs: Infinity, from, vxMps: 0, vyMps: 0 }),
  };
  const area = { widthM: 100, heightM: 100 };
  const field = new Field(
    new Clock(),
    area,
    40,
    starts,
    starts.map(() => still),
    () => {},
  );
  const indices = [...starts.keys()];
  const members = fc.oneof(
    fc.subarray(indices, { minLength: 62 }),
    fc.subarray(indices, { maxLength: 9 }),
    fc.constant(indices),
  );
  const property = fc.property(members, fc.nat(69), (members, from) => {
    const among = new NodeSet(70);
    for (const index of [...indices, ...members]) among.add(index);
    for (const index of indices) if (!members.includes(index)) among.delete(index);
    const found = new Neighbours(70);
    field.near(from, 40.5, found, among);
    const distanceM = (i) =>
      Math.hypot(starts[i].xM - starts[from].xM, starts[i].yM - starts[from].yM);
    expect(among.size).toBe(members.length);
    expect([...found.indices.slice(0, found.count).sort()]).toEqual(
      members.filter((i) => i !== from && distanceM(i) <= 40.5),
    );
  });
  fc.assert(property, { seed: 1 });
});
