import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interference } from './interference.js';
import { LogDistance } from './log-distance.js';

test('the worst interference is the greatest sum over every microsecond of the frame', () => {
  const [startUs, endUs] = [10, 30];
  const other = fc
    .tuple(fc.nat(endUs - 1), fc.nat(12), fc.nat(99), fc.nat(99))
    .map(([fromUs, forUs, ...powersMw]) => ({
      startUs: fromUs,
      endUs: Math.max(fromUs, startUs) + forUs,
      powersMw,
    }));
  const field = { xM: () => 0, yM: () => 0 };
  const receivers = Int32Array.of(0, 1);
  const property = fc.property(fc.array(other, { minLength: 1, maxLength: 12 }), (others) => {
    const overlapping = others.toSorted((a, b) => a.startUs - b.startUs);
    const signals = {
      findRivals: () => overlapping.length,
      recent: { found: (i) => overlapping[i] },
      powersAtMw: (source, _radios, powersMw, at) => powersMw.set(source.powersMw, at),
    };
    const interference = new Interference(field, signals, receivers, receivers);
    interference.measure({ startUs }, 2);
    const sumAt = (atUs, id) =>
      others
        .filter((each) => each.startUs <= atUs && atUs < each.endUs)
        .reduce((sum, { powersMw }) => sum + powersMw[id], 0);
    const timesUs = Array.from({ length: endUs - startUs }, (_, i) => startUs + i);
    expect([...interference.worstMw]).toEqual(
      [0, 1].map((id) => Math.max(...timesUs.map((atUs) => sumAt(atUs, id)))),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([2, 3, 4, 1.803])(
  'with the exponent %d, a power in milliwatts is the same as in dBm',
  (exponent) => {
    const model = new LogDistance({
      exponent,
      referenceDbm: -40,
      sensitivityDbm: -200,
      noiseFloorDbm: -100,
      ccaThresholdDbm: -95,
      shadowing: { sigmaDb: 4, limitDb: 8 },
    });
    const property = fc.property(fc.integer(), fc.nat(1e6), (key, squareDm) => {
      const args = [{ key, rangeFactor: 1 }, 7, squareDm / 100] as const;
      expect(10 * Math.log10(model.interferenceMw(...args))).toBeCloseTo(
        model.signalDbm(...args),
        11,
      );
    });
    fc.assert(property, { seed: 1 });
  },
);

test('the powers at many radios at once are those at each, and none beyond the reach', () => {
  const model = new LogDistance({
    exponent: 3,
    referenceDbm: -40,
    sensitivityDbm: -95,
    noiseFloorDbm: -100,
    ccaThresholdDbm: -95,
    shadowing: { sigmaDb: 4, limitDb: 8 },
  });
  const xsM = Float64Array.of(0, 0.05, 30, model.interferenceReachM, model.interferenceReachM + 1);
  const radios = { count: 5, ids: Int32Array.of(1, 2, 3, 4, 5), xsM, ysM: new Float64Array(5) };
  const source = { key: 77, rangeFactor: 1, xM: 0, yM: 0 };
  const powersMw = new Float64Array(6);
  model.interfere(source, radios, powersMw, 1);
  const each = [0, 1, 2, 3].map((i) => model.interferenceMw(source, i + 1, xsM[i] ** 2));
  expect([...powersMw]).toEqual([0, ...each, 0]);
});
