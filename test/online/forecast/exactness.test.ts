import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { simulate, withGaps } from '../../../bench/forecast/simulate.js';
import { likelihoodOf } from '../../../online/forecast/estimate/likelihood.js';
import { coefficientsOf, maCoefficientsOf } from '../../../online/forecast/estimate/partials.js';
import { LongMemory } from '../../../online/forecast/filter/long-memory.js';
import { fit } from '../../../online/forecast/fit.js';

// The filters are checked against the definition: one multivariate normal over all the values.
function covarianceOf({ ar, ma }) {
  const psi = [];
  for (let j = 0; j < 3000; j++)
    psi.push(ar.reduce((sum, a, i) => sum + a * (psi[j - 1 - i] ?? 0), [1, ...ma][j] ?? 0));
  const byLag = Array.from({ length: 80 }, (_, lag) => psi.reduce((sum, w, j) => sum + w * (psi[j + lag] ?? 0), 0));
  return (rows, columns) => new Matrix(rows.map((s) => columns.map((t) => byLag[Math.abs(s - t)])));
}
const timesOf = (values) => [...values.keys()].filter((t) => !Number.isNaN(values[t]));
const partials = fc
  .array(fc.integer({ min: -6, max: 6 }), { maxLength: 5 })
  .map((all) => Float64Array.from(all, (n) => n / 10));

it('computes the exact likelihood, with and without gaps', () => {
  fc.assert(
    fc.property(partials, partials, fc.constantFrom(0, 0.02, 0.3), fc.nat(999), (ar, ma, share, seed) => {
      const values = withGaps(simulate({ mean: 3 }, 70, seed), share, seed);
      const found = likelihoodOf(values, ar, ma, { differences: 0, withMean: true });
      const times = timesOf(values);
      const covariance = covarianceOf({ ar: coefficientsOf(ar), ma: maCoefficientsOf(ma) })(times, times);
      const x = Matrix.rowVector(times.map((t) => values[t] - found.mean));
      const weighted = x.mmul(inverse(covariance));
      expect(weighted.sum()).toBeCloseTo(0, 4);
      const cost = (Math.log(weighted.dot(x) / times.length) + Math.log(determinant(covariance)) / times.length) / 2;
      expect(found.cost).toBeCloseTo(cost, 6);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it.each(['AR(3)', 'MA(2)', 'ARMA(2,1)'])('%s predicts the conditional mean and variance across gaps', (spec) => {
  const values = withGaps(simulate({ ar: [0.5], ma: [0.3], mean: 5 }, 70, 4), 0.15, 4).fill(NaN, 67, 69);
  const predictor = fit(spec, values.subarray(0, 60));
  for (const value of values.subarray(60)) predictor.step(value);
  const { mean, variance } = predictor.model;
  const times = timesOf(values);
  const covariance = covarianceOf(predictor.model);
  predictor.predict(4).forEach((prediction, lead) => {
    const withPast = covariance([70 + lead], times);
    const weights = withPast.mmul(inverse(covariance(times, times)));
    expect(prediction.value).toBeCloseTo(mean + weights.dot(times.map((t) => values[t] - mean)), 6);
    expect(prediction.variance).toBeCloseTo(variance * (covariance([0], [0]).get(0, 0) - weights.dot(withPast)), 6);
  });
});

it.each(['AR(5)', 'ARIMA(2,1,0)', 'ARIMA(1,2,1)'])('fits %s alike with the method for gaps and without', (spec) => {
  const values = [...simulate({ ar: [0.5, 0.2], d: Number(/,(\d),/.exec(spec)?.[1] ?? 0) }, 120, 2)];
  const whole = fit(spec, values);
  const gappy = fit(spec, [...values, NaN]);
  expect(gappy.model.ar).toEqual(whole.model.ar.map((value) => expect.closeTo(value, 2)));
  expect(gappy.predict(1)[0].value).toBeCloseTo(whole.predict(2)[1].value, 2);
  expect(gappy.predict(1)[0].variance).toBeCloseTo(whole.predict(2)[1].variance, 2);
});

it.each([0.01, 0.25, 0.49])('weighs 10,000 lags as the binomial series of (1 − B)^%f does', (d) => {
  const memory = new LongMemory(d);
  const weights = new Float64Array(10_000).fill(1, 0, 1).map((value) => {
    const difference = value - memory.carried;
    memory.push(value);
    return difference;
  });
  let exact = 1;
  let worst = 0;
  weights.forEach((weight, lag) => {
    worst = Math.max(worst, Math.abs(weight / exact - 1));
    exact *= (lag - d) / (lag + 1);
  });
  expect(worst).toBeLessThan(1e-3);
});
