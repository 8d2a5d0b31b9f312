import { expect, it } from 'vitest';
import { forecast } from '../../../agent/forecast/forecast.js';
import { formatForecast } from '../../../agent/forecast/forecast-table.js';
import { autoregression } from './series.js';

const series = { values: Float64Array.from(autoregression(900)), clock: { last: 0, step: 60_000 } };

it('gives the model, timed predictions in widening bands, and errors on values that it has not seen', () => {
  const result = forecast(series, { model: 'AR(1)', steps: 3, evaluate: true });
  expect(result.model).toMatchObject({ ar: [expect.closeTo(0.8, 1)], ma: [], d: 0 });
  expect(result.predictions[2].variance).toBeGreaterThan(result.predictions[0].variance);
  expect(result.evaluation.leads.map(({ count }) => count)).toEqual([300, 299, 298]);
  expect(result.evaluation.leads[0].meanSquared).toBeCloseTo(1 / 12, 1);
  expect(formatForecast(result)).toMatch(/^3 +1970-01-01T00:03:00Z( +\d+\.\d{3}){3}$.*Independent: /ms);
});

it('shows a constant as it is', () => {
  const result = forecast({ values: new Float64Array(9).fill(2.5), clock: null }, { model: 'auto', steps: 1 });
  expect(formatForecast(result)).toMatch(/^1 +2.5 +2.5 +2.5$/m);
});
