import { describe, expect, it } from 'vitest';
import { simulate } from '../../../bench/forecast/simulate.js';
import { chiSquaredTail, normalCdf, normalQuantile } from '../../../online/forecast/evaluate/distributions.js';
import { Evaluator } from '../../../online/forecast/evaluate/evaluator.js';
import { RefitRule } from '../../../online/forecast/evaluate/refit-rule.js';
import { testResiduals } from '../../../online/forecast/evaluate/residual-tests.js';

const predictions = (...values) => values.map((value) => ({ value, variance: 1 }));

it('scores each prediction against the value that it was for', () => {
  const evaluator = new Evaluator(2);
  evaluator.expect(predictions(10, 20));
  evaluator.observe(11);
  evaluator.expect(predictions(0, 30));
  evaluator.observe(NaN);
  evaluator.expect(predictions(36));
  evaluator.observe(33);
  evaluator.observe(1000);
  evaluator.observe(1000);
  expect(evaluator.byLead()).toEqual([
    {
      lead: 1,
      count: 2,
      min: -3,
      median: -1,
      max: 1,
      mean: -1,
      meanAbsolute: 2,
      meanSquared: 5,
      expectedSquared: 1,
      coverage: 0.5,
    },
    {
      lead: 2,
      count: 1,
      min: 3,
      median: 3,
      max: 3,
      mean: 3,
      meanAbsolute: 3,
      meanSquared: 9,
      expectedSquared: 1,
      coverage: 0,
    },
  ]);
  expect(evaluator.residuals()).toBeNull();
});

it('tests only the latest errors', () => {
  const evaluator = new Evaluator(1);
  const latest = simulate({}, 1000, 2);
  for (const value of [...simulate({ d: 1 }, 700, 1), ...latest]) {
    evaluator.expect(predictions(0));
    evaluator.observe(value);
  }
  expect(evaluator.residuals()).toEqual(testResiduals(latest));
});

describe('the tests of residuals', () => {
  it('have the tabulated distributions', () => {
    expect(normalCdf(-1.959964)).toBeCloseTo(0.025, 7);
    expect(normalQuantile(0.9995)).toBeCloseTo(3.2905, 1);
    expect(normalQuantile(0.975)).toBeCloseTo(1.96, 3);
    expect(chiSquaredTail(31.41, 20)).toBeCloseTo(0.05, 4);
  });

  it('object to about 5% of normal white noise', () => {
    const results = Array.from({ length: 600 }, (_, seed) => testResiduals(simulate({}, 200, seed)));
    const checks = [
      (r) => !r.independent,
      (r) => !r.normal,
      ...['portmanteau', 'turningPoints', 'signs'].map((key) => (r) => r[key].p < 0.05),
    ];
    for (const objects of checks) expect(Math.abs(results.filter(objects).length / 600 - 0.05)).toBeLessThan(0.03);
  });

  it('tell correlation from skew', () => {
    const correlated = testResiduals(simulate({ ar: [0.8] }, 500, 1));
    expect(correlated.independent).toBe(false);
    expect(correlated.significantAutocorrelations).toBeGreaterThan(0.2);
    expect(correlated.turningPoints.p).toBeLessThan(0.001);
    expect(testResiduals(simulate({}, 500, 1).map(Math.exp))).toMatchObject({ independent: true, normal: false });
    expect(testResiduals(Float64Array.from({ length: 100 }, (_, t) => t % 10)).signs.p).toBeLessThan(0.001);
    expect(testResiduals(new Float64Array(100))).toBeNull();
  });
});

describe('the refit rule', () => {
  const reasons = (limits, variance, length) => {
    const rule = new RefitRule(limits);
    return [...simulate({ variance }, length, 1)]
      .map((value) => rule.check(value, { value: 0, variance: 1 }))
      .filter(Boolean);
  };

  it('leaves a sound model alone', () => expect(reasons({}, 1, 2000)).toEqual([]));

  it('asks once a window while the error is more than the model expects', () => {
    expect(reasons({}, 9, 149)).toEqual(Array(2).fill(expect.stringContaining('where the model expects 1')));
  });

  it("holds the error to the user's limit", () => {
    expect(reasons({ maxError: 0.5 }, 1, 50)).toEqual([expect.stringContaining('over the limit of 0.5')]);
    expect(() => new RefitRule({ maxError: -1 })).toThrow('must be above 0');
  });
});
