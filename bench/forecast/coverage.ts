// How often 95% bands hold the value, on simulated series that the fit has not seen; and what `auto` loses by not knowing the model.
import { meanOf } from '../../offline/statistics.js';
import { runCase } from '../../online/forecast/compare/run-case.js';
import type { LeadErrors } from '../../online/forecast/evaluate/lead-tally.js';
import { fit } from '../../online/forecast/fit.js';
import type { Model } from '../../online/forecast/predictor.js';
import { simulate, withGaps } from './simulate.js';

const FAMILIES: Record<string, Partial<Model>> = {
  MEAN: { mean: 10 },
  LAST: { d: 1 },
  'BM(8)': { ar: [0.25, 0.25, 0.25, 0.25] },
  'AR(2)': { ar: [0.6, 0.25], mean: 10 },
  'MA(2)': { ma: [0.7, 0.3], mean: 10 },
  'ARMA(2,2)': { ar: [0.9, -0.3], ma: [0.4, 0.2], mean: 10 },
  'ARIMA(1,1,1)': { ar: [0.6], ma: [0.3], d: 1 },
  'ARFIMA(0,d,0)': { d: 0.35, mean: 10 },
  'ARFIMA(1,d,1)': { ar: [0.5], ma: [0.3], d: 0.25, mean: 10 },
  'REFIT(AR(2))': { ar: [0.6, 0.25], mean: 10 },
};
const SEEDS = Array.from({ length: 40 }, (_, index) => index + 1);
const STRETCHES = { interval: 0, start: 0, fitLength: 1000, testLength: 1000, steps: 30 };

const scored = (model: string, all: Float64Array[]) =>
  all.map((values) => runCase(values, { ...STRETCHES, model }).leads);
const meanAt = (runs: LeadErrors[][], lead: number, key: keyof LeadErrors) =>
  meanOf(runs, (leads) => leads[lead - 1]?.[key] ?? NaN);
const percentages = (runs: LeadErrors[][]) =>
  [1, 5, 30].map((lead) => (100 * meanAt(runs, lead, 'coverage')).toFixed(1)).join(', ');

console.table(
  Object.entries(FAMILIES).map(([model, truth]) => {
    const whole = SEEDS.map((seed) => simulate(truth, STRETCHES.fitLength + STRETCHES.testLength, seed));
    const gappy = whole.map((values, seed) => withGaps(values, 0.1, seed));
    const known = scored(model, whole);
    const chosen = scored('auto', whole.slice(0, 10));
    return {
      model,
      'leads 1, 5, 30': percentages(known),
      'a tenth missing': percentages(scored(model, gappy)),
      'auto, MSE ratio': (meanAt(chosen, 1, 'meanSquared') / meanAt(known.slice(0, 10), 1, 'meanSquared')).toFixed(3),
    };
  }),
);

console.table(
  [0.1, 0.25, 0.4].map((d) => {
    const errors = SEEDS.map((seed) => fit('ARFIMA(0,d,0)', simulate({ d }, 4000, seed)).model.d - d);
    const within = errors.filter((error) => Math.abs(error) <= 0.03).length;
    const rms = Math.sqrt(meanOf(errors, (error) => error ** 2)).toFixed(3);
    return {
      d,
      bias: meanOf(errors, (error) => error).toFixed(3),
      rms,
      'within 0.03': `${within} of ${errors.length}`,
    };
  }),
);
