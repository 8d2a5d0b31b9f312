import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { simulate, withGaps } from '../../../bench/forecast/simulate.js';
import { InputError } from '../../../logs/input-error.js';
import { fit } from '../../../online/forecast/fit.js';

const LINEAR = [
  'AR(1)',
  'AR(6)',
  'MA(2)',
  'ARMA(2,1)',
  'ARIMA(1,1,1)',
  'ARIMA(1,2,0)',
  'ARFIMA(1,d,1)',
  'ARFIMA(1,0.3,0)',
];
const ALL = ['MEAN', 'LAST', 'BM(8)', ...LINEAR, 'REFIT(AR(2),5)', 'auto'];
const near = (value, digits = 1) => expect.closeTo(value, digits);
const ramp = (length, at) => Array.from({ length }, (_, t) => at(t));

/** Below 1 just when 1 − c₁B − c₂B² … has its roots outside the unit circle. */
function spectralRadius(coefficients) {
  if (coefficients.length === 0) return 0;
  const roots = new EigenvalueDecomposition(
    Matrix.eye(coefficients.length - 1 || 1, coefficients.length)
      .addRow(0, coefficients)
      .subMatrix(0, coefficients.length - 1, 0, coefficients.length - 1),
  );
  return Math.max(...roots.realEigenvalues.map((real, i) => Math.hypot(real, roots.imaginaryEigenvalues[i])));
}

const SHAPES = {
  noise: (noise) => noise,
  walk: (_, seed, length) => simulate({ d: 1 }, length, seed),
  overdifferenced: (noise) => noise.map((value, t) => value - (noise[t - 1] ?? 0)),
  explosive: (noise) => noise.map((value, t) => 1.1 ** t + value),
  line: (noise) => noise.map((_, t) => 3 * t),
  wave: (noise) => noise.map((_, t) => Math.sin(t / 2)),
  alternating: (noise) => noise.map((_, t) => t % 2),
  spike: (noise) => noise.map((_, t) => (t === 11 ? 1e9 : 0)),
};
const awkward = fc
  .tuple(
    fc.constantFrom(...Object.keys(SHAPES)),
    fc.integer({ min: 30, max: 90 }),
    fc.constantFrom(0, 0.2),
    fc.nat(999),
  )
  .map(([shape, length, share, seed]) =>
    withGaps(SHAPES[shape](simulate({}, length, seed), seed, length), share, seed),
  );

it.each(LINEAR)('%s is stationary and invertible on any series, with finite predictions', (spec) => {
  fc.assert(
    fc.property(awkward, (values) => {
      const predictor = fit(spec, values);
      const { ar, ma, variance } = predictor.model;
      expect(spectralRadius(ar)).toBeLessThan(1);
      expect(spectralRadius(ma.map((value) => -value))).toBeLessThan(1);
      expect(variance).toBeGreaterThanOrEqual(0);
      for (const prediction of predictor.predict(20)) {
        expect(prediction.value + prediction.variance).toSatisfy(Number.isFinite);
        expect(prediction.variance).toBeGreaterThanOrEqual(variance * (1 - 1e-6));
      }
    }),
    { seed: 1, numRuns: 25 },
  );
});

it.each([
  ['AR(2)', { ar: [0.6, -0.3], mean: 10 }],
  ['MA(2)', { ma: [0.7, 0.3], mean: 10 }],
  ['ARMA(1,1)', { ar: [0.8], ma: [0.4] }],
  ['ARIMA(1,1,1)', { ar: [0.6], ma: [0.3], d: 1 }],
  ['ARFIMA(0,d,0)', { d: 0.3 }],
  ['BM(12)', { ar: [0.25, 0.25, 0.25, 0.25] }],
])('%s recovers a simulated model, and its bands cover', (spec, truth) => {
  const values = simulate({ ...truth, variance: 4 }, 6000, 1);
  const predictor = fit(spec, values.subarray(0, 3000));
  const { ar = [], ma = [], d = 0 } = truth;
  expect(predictor.model).toMatchObject({
    ar: ar.map((c) => near(c)),
    ma: ma.map((c) => near(c)),
    d: near(d),
    variance: near(4, 0),
  });
  let covered = 0;
  for (let t = 3000; t < 5998; t++) {
    const { value, variance } = predictor.predict(3)[2];
    if (Math.abs(values[t + 2] - value) < 1.96 * Math.sqrt(variance)) covered++;
    predictor.step(values[t]);
  }
  expect(Math.abs(covered / 2998 - 0.95)).toBeLessThan(0.02);
});

describe.each(ALL)('%s', (spec) => {
  const values = simulate({ ar: [0.7], mean: 5 }, 150, 3);

  it('predicts a constant exactly', () => {
    for (const constant of [ramp(40, () => 0.1), ramp(40, (t) => (t % 7 ? 0.1 : NaN))]) {
      expect(fit(spec, constant).predict(2)).toEqual(ramp(2, () => ({ value: 0.1, variance: 0 })));
    }
  });

  it('does not depend on the unit or the level', () => {
    const [plain] = fit(spec, values).predict(1);
    for (const [unit, level] of [
      [1e120, 0],
      [1e-120, 0],
      [1, 1e9],
    ]) {
      const [{ value, variance }] = fit(
        spec,
        values.map((value) => value * unit + level),
      ).predict(1);
      expect([(value - level) / unit, variance / unit ** 2]).toEqual([near(plain.value, 2), near(plain.variance, 2)]);
    }
  });

  it('grows less sure with the lead, and takes a missing value as one more step ahead', () => {
    const predictor = fit(spec, values);
    const before = predictor.predict(10);
    const variances = before.map(({ variance }) => Number(variance.toPrecision(9)));
    expect(variances).toEqual(variances.toSorted((a, b) => a - b));
    predictor.step(NaN);
    expect(predictor.predict(9)).toEqual(
      before.slice(1).map((p) => ({ value: near(p.value, 6), variance: near(p.variance, 6) })),
    );
  });

  it('refuses what it cannot use', () => {
    for (const bad of [
      [],
      [1],
      [NaN, NaN, NaN],
      [...values, Infinity],
      [...values, null],
      values.map((v) => v * 1e200),
      values.map((v) => v * 1e-200),
    ]) {
      expect(() => fit(spec, bad)).toThrow(InputError);
    }
    const predictor = fit(spec, values);
    const before = predictor.predict(1);
    expect(() => predictor.step(Infinity)).toThrow(InputError);
    for (const steps of [0, 1.5, NaN, 10_001]) expect(() => predictor.predict(steps)).toThrow('from 1 to 10000');
    expect(predictor.predict(1)).toEqual(before);
  });
});

it('finds the correlation where every other value is missing', () => {
  const values = simulate({ ar: [0.8] }, 2000, 1).map((value, t) => (t % 2 ? NaN : value));
  expect(fit('AR(1)', values).model.ar).toEqual([near(0.8)]);
});

it('says how many values a model needs', () => {
  expect(() => fit('AR(16)', [1, 2, NaN, 4])).toThrow('AR(16) needs at least 34 values, and the series has 3');
});

it('keeps a running MEAN, and follows the LAST value', () => {
  const [mean, last] = [fit('MEAN', [1, 3]), fit('LAST', [1, 3])];
  mean.step(8);
  last.step(8);
  expect(mean.predict(1)).toEqual([{ value: 4, variance: 26 / 3 }]);
  expect(last.predict(2)).toEqual([
    { value: 8, variance: 4 },
    { value: 8, variance: 8 },
  ]);
});

it('refits to the latest window on schedule, and keeps its model through a long gap', () => {
  const predictor = fit('REFIT(AR(1),50,50)', simulate({}, 200, 1));
  const later = simulate({ mean: 100 }, 50, 2);
  for (const value of later.subarray(0, 49)) predictor.step(value);
  expect(predictor.model.mean).toBeLessThan(1);
  predictor.step(later[49]);
  for (let t = 0; t < 200; t++) predictor.step(NaN);
  expect(predictor.model).toEqual(fit('AR(1)', later).model);
});

describe('auto', () => {
  it.each([
    ['MEAN', {}],
    ['LAST', { d: 1 }],
    ['AR(2)', { ar: [1.2, -0.7] }],
  ])('chooses %s for a series of that kind', (name, truth) => {
    expect(fit('auto', simulate(truth, 600, 1)).name).toBe(name);
  });

  it('continues a line and a cycle', () => {
    expect(
      fit(
        'auto',
        ramp(60, (t) => 2 * t),
        { steps: 5 },
      ).predict(5)[4].value,
    ).toBeCloseTo(128, 1);
    expect(
      fit(
        'auto',
        ramp(200, (t) => t % 5),
      ).predict(4)[3].value,
    ).toBeCloseTo(3, 1);
  });

  it('answers for two values, and for a series that is mostly gap', () => {
    expect(fit('auto', [1, 3]).predict(1)[0].value).toBe(2);
    expect(fit('auto', [1, 2, 3, 2, 1, ...ramp(5000, () => NaN), 3]).predict(1)[0].value).toBe(2);
  });
});
