import fc from 'fast-check';
import { expect, it } from 'vitest';
import { simulate } from '../../../bench/forecast/simulate.js';
import { drawCases } from '../../../online/forecast/compare/cases.js';
import { runCase } from '../../../online/forecast/compare/run-case.js';
import { summarize } from '../../../online/forecast/compare/summary.js';

const series = simulate({ ar: [1.2, -0.7] }, 800, 1);
const resultsOf = (plan, values = series) => drawCases(values.length, plan).map((each) => runCase(values, each));

it('draws stretches inside the series, the same for each model and for the same seed', () => {
  fc.assert(
    fc.property(fc.integer({ min: 20, max: 1e6 }), fc.integer({ min: 1, max: 10 }), fc.nat(), (length, steps, seed) => {
      const plan = { models: ['mean', 'AR(1)', 'MEAN'], intervals: 3, steps, seed };
      const cases = drawCases(length, plan);
      expect(cases).toHaveLength(6);
      expect(cases).toEqual(drawCases(length, plan));
      expect(cases[1]).toEqual({ ...cases[0], model: 'AR(1)' });
      for (const { start, fitLength, testLength } of cases) {
        expect(Math.min(start, testLength - steps, length - start - fitLength - testLength)).toBeGreaterThanOrEqual(0);
      }
    }),
    { seed: 1 },
  );
  expect(drawCases(800, { models: ['MEAN'], seed: 1 })).not.toEqual(drawCases(800, { models: ['MEAN'], seed: 2 }));
});

it('refuses a plan that cannot be run', () => {
  expect(() => drawCases(800, { models: [] })).toThrow('at least one model');
  expect(() => drawCases(800, { models: ['MEAN'], fitLength: [790, 900] })).toThrow('800 values: too few');
  expect(() => drawCases(800, { models: ['MEAN'], fitLength: [90, 50] })).toThrow('The longest fit interval');
  expect(() => drawCases(800, { models: ['MEAN'], intervals: 1e9 })).toThrow('The number of intervals');
});

it('scores only values that the fit has not seen', () => {
  const { leads } = runCase([99, 1, 2, 4, 8, 99], {
    model: 'LAST',
    interval: 0,
    start: 1,
    fitLength: 2,
    testLength: 2,
    steps: 2,
  });
  expect(leads).toMatchObject([
    { min: 2, max: 4 },
    { count: 1, mean: 6 },
  ]);
});

it('ranks the true model first and a refused one last, in whatever order results come', () => {
  const results = resultsOf({ models: ['AR(256)', 'MEAN', 'AR(2)', 'LAST'], intervals: 8, steps: 2 });
  const summary = summarize(results);
  expect(summary[0]).toMatchObject({
    model: 'AR(2)',
    cases: 8,
    wins: 8,
    leads: [{ meanSquared: expect.closeTo(1, 0) }, { lead: 2 }],
  });
  expect(summary[3]).toMatchObject({ refused: 8, meanSquared: null, refusal: expect.stringContaining('514 values') });
  expect(summarize(results.toReversed())).toEqual(summary);
});

it('compares models on the intervals that all of them could use', () => {
  const [ar, mean] = summarize(resultsOf({ models: ['AR(16)', 'MEAN'], fitLength: [10, 60] })).sort(
    (a, b) => b.refused - a.refused,
  );
  expect(ar.refused).toBeGreaterThan(0);
  expect([ar.cases, mean.cases]).toEqual([30 - ar.refused, 30 - ar.refused]);
});
