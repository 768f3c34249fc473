import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CCA_MEMORY_US, RecentTransmissions } from './recent.js';

const REACH_M = 5;

test('the ring finds all that a list of every transmission would, however many are on the air', () => {
  const lengthUs = fc.oneof(fc.integer({ min: 1, max: 500 }), fc.constant(20_000));
  const gapUs = fc.oneof(
    { arbitrary: fc.nat(100), weight: 50 },
    { arbitrary: fc.constant(25_000), weight: 1 },
  );
  const plans = fc.array(fc.tuple(gapUs, lengthUs, fc.nat(12), fc.nat(1)), {
    maxLength: 150,
    size: 'max',
  });
  const property = fc.property(plans, (plans) => {
    const recent = new RecentTransmissions();
    const found = (count) => Array.from({ length: count }, (_, i) => recent.found(i).sender.index);
    const all = [];
    const near = (xM, test) =>
      all
        .filter((each) => Math.abs(each.xM - xM) <= REACH_M && test(each))
        .map(({ sender }) => sender.index);
    const [actual, expected] = [[], []];
    let nowUs = 0;
    for (const [gapUs, forUs, xM, channel] of plans) {
      const ending = all.filter(({ endUs }) => endUs > nowUs && endUs <= nowUs + gapUs);
      for (const frame of ending) {
        actual.push(found(recent.rivalsOf(frame, REACH_M ** 2)));
        expected.push(
          near(
            frame.xM,
            (each) =>
              each !== frame &&
              each.channel === frame.channel &&
              each.startUs < frame.endUs &&
              each.endUs > frame.startUs,
          ),
        );
      }
      nowUs += gapUs;
      all.push({
        sender: { index: all.length },
        xM,
        yM: 0,
        channel,
        startUs: nowUs,
        endUs: nowUs + forUs,
      });
      recent.add(all.at(-1));
      const afterUs = nowUs - CCA_MEMORY_US;
      actual.push(found(recent.near({ index: -2, heard: -1 }, 6, 0, REACH_M ** 2, afterUs)));
      expected.push(near(6, ({ endUs }) => endUs > afterUs));
    }
    expect(actual).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
