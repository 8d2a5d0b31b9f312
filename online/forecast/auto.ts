import { fewestValues } from './limits.js';
import { fitFixed } from './models/fixed.js';
import { endOfPresent, type Series, seriesOf } from './series.js';
import { parseSpec } from './spec.js';
import type { FixedSpec } from './spec-types.js';

/** Simplest first. */
export const CANDIDATES = [
  'MEAN',
  'LAST',
  'AR(1)',
  'ARFIMA(0,d,0)',
  'ARIMA(0,1,1)',
  'AR(2)',
  'ARMA(1,1)',
  'ARFIMA(1,d,0)',
  'ARIMA(1,1,1)',
  'ARIMA(0,2,2)',
  'BM(32)',
  'AR(4)',
  'ARMA(2,2)',
  'AR(8)',
  'AR(16)',
  'AR(32)',
];
const LATEST_VALUES = 2000;
const MOST_LEADS = 30;
/** Each trial fits to the series up to one share of it, and predicts up to the next. */
const TRIALS = [
  [0.5, 0.75],
  [0.75, 1],
] as const;
/** A simpler model wins if its error is within this factor of the least. */
const AS_GOOD = 1.01;

interface Trial {
  past: Series;
  future: Float64Array;
}

/** The candidate that best predicts values that it was not fitted to, from 1 to `steps` ahead. */
export function chooseModel(values: Float64Array, steps: number): FixedSpec {
  const trials = trialsOf(values.subarray(0, endOfPresent(values)).subarray(-LATEST_VALUES));
  const scored = CANDIDATES.map((text) => parseSpec(text) as FixedSpec)
    .filter((spec) => trials.every(({ past }) => past.present >= fewestValues(spec)))
    .map((spec) => ({ spec, error: trials.reduce((sum, trial) => sum + squaredError(spec, trial, steps), 0) }));
  const least = Math.min(...scored.map(({ error }) => error));
  return scored.find(({ error }) => error <= least * AS_GOOD)?.spec ?? { kind: 'MEAN' };
}

/** Shares are of the values present, so that a long gap leaves no trial empty. */
function trialsOf(values: Float64Array): Trial[] {
  const present = [...values.keys()].filter((t) => !Number.isNaN(values[t]));
  const at = (share: number) => present[Math.ceil(share * present.length)] ?? values.length;
  return TRIALS.map(([from, to]) => ({
    past: seriesOf(values.subarray(0, at(from))),
    future: values.subarray(at(from), at(to)),
  }));
}

function squaredError(spec: FixedSpec, { past, future }: Trial, steps: number): number {
  const predictor = fitFixed(spec, past);
  let sum = 0;
  future.forEach((next, t) => {
    predictor.predict(Math.min(steps, MOST_LEADS, future.length - t)).forEach(({ value }, ahead) => {
      const actual = future[t + ahead] ?? NaN;
      if (!Number.isNaN(actual)) sum += (actual - value) ** 2;
    });
    predictor.step(next);
  });
  return Number.isNaN(sum) ? Infinity : sum;
}
