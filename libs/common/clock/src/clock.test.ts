import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock, formatDuration, parseDuration, Phase, Wheel } from './index.js';

test('timers fire by time, then phase, then creation, however they were started and stopped', () => {
  const phases = fc.array(fc.constantFrom(...Object.values(Phase)), {
    minLength: 1,
    maxLength: 30,
  });
  const changes = fc.array(fc.tuple(fc.nat(), fc.option(fc.nat(10).map((n) => n * 3000))), {
    maxLength: 100,
    size: 'max',
  });
  fc.assert(
    fc.property(phases, changes, (phaseOf, steps) => {
      const clock = new Clock();
      const fired = [];
      const timers = phaseOf.map((phase, index) =>
        clock.timer(() => fired.push([index, clock.nowUs]), phase),
      );
      const due = new Map();
      for (const [pick, atUs] of steps) {
        const index = pick % timers.length;
        if (atUs === null) timers[index].stop();
        else timers[index].start(atUs);
        due.set(index, atUs);
      }
      clock.runUntil(30_001);
      const running = [...due].filter(([, atUs]) => atUs !== null);
      expect(fired).toEqual(
        running.sort(([a, x], [b, y]) => x - y || phaseOf[a] - phaseOf[b] || a - b),
      );
    }),
    { seed: 1 },
  );
});

test.each([4, 7])(
  'a clock whose wheel has buckets of 2^%i us acts as one without',
  (bucketBits) => {
    const turnUs = 1024 << bucketBits;
    // Many timers share a bucket, and many lie about a whole turn ahead.
    const delayUs = fc.oneof(
      fc.nat(3),
      fc.nat(300),
      fc.nat(2 * turnUs),
      fc.nat(300).map((us) => turnUs - us),
    );
    const change = fc.tuple(
      fc.constantFrom('start', 'start', 'start', 'start', 'stop', 'run', 'skip'),
      fc.nat(23),
      delayUs,
    );
    const changes = fc.array(change, { maxLength: 150, size: 'max' });
    const property = fc.property(
      fc.constantFrom(0, 2 ** 31 - turnUs, 2 ** 40),
      changes,
      (fromUs, steps) => {
        const [quick, plain] = [new Clock(new Wheel(bucketBits)), new Clock()].map((clock) => {
          const fired = [];
          const timers = Array.from({ length: 24 }, (_, index) =>
            clock.timer(() => fired.push([index, clock.nowUs]), index % 3),
          );
          clock.moveTo(fromUs);
          for (const [what, index, us] of steps) {
            if (what === 'run') clock.runUntil(clock.nowUs + us);
            else if (what === 'skip') clock.moveTo(clock.nowUs + us);
            else timers[index][what](us);
            fired.push(clock.nextUs);
          }
          clock.runUntil(clock.nowUs + 3 * turnUs);
          return fired;
        });
        expect(quick).toEqual(plain);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  },
);

test('a duration reads back as it was written', () => {
  const times = fc
    .tuple(fc.nat(), fc.constantFrom(1, 1e3, 1e6))
    .map(([count, unit]) => count * unit);
  fc.assert(
    fc.property(times, (us) => parseDuration(formatDuration(us)) === us),
    { seed: 1 },
  );
  expect(['1.5 s', '2min', '5', '-1s'].map(parseDuration)).toEqual([
    1.5e6,
    120e6,
    undefined,
    undefined,
  ]);
});
