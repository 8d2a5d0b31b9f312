import { sumOf } from '../../offline/statistics.js';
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
/** A simpler model wins if its error is within this share of the least, or within two values' worth of it. */
const AS_GOOD = 0.005;
/** Allows AR(16) with any gaps, and AR(32) with a few. */
const MOST_WORK_ON_GAPS = 1e7;

interface Trial {
  past: Series;
  future: Float64Array;
}

/** The candidate that best predicts values that it was not fitted to, from 1 to `steps` ahead. */
export function chooseModel(values: Float64Array, steps: number): FixedSpec {
  const trials = trialsOf(values.subarray(0, endOfPresent(values)).subarray(-LATEST_VALUES));
  const scored = CANDIDATES.map((text) => parseSpec(text) as FixedSpec)
    .filter((spec) => trials.every(({ past }) => past.present >= fewestValues(spec) && isQuick(spec, past)))
    .map((spec) => ({ spec, error: errorOf(spec, trials, Math.min(steps, MOST_LEADS)) }));
  const least = Math.min(...scored.map(({ error }) => error));
  const tested = sumOf(trials, ({ future }) => future.filter(Number.isFinite).length);
  const goodEnough = least * (1 + Math.max(AS_GOOD, 2 / tested));
  return scored.find(({ error }) => error <= goodEnough)?.spec ?? { kind: 'MEAN' };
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

/** Each missing value unsettles an autoregression's filter for p steps, each of which costs a search p³. */
function isQuick(spec: FixedSpec, { values, present }: Series): boolean {
  if (spec.kind !== 'AR') return true;
  return Math.min(values.length, (values.length - present) * spec.p) * spec.p ** 3 <= MOST_WORK_ON_GAPS;
}

/**
 * A geometric mean of the squared error at each lead, weighted by 1 / lead. Far errors are large and overlap, so in a
 * plain sum their luck would drown the near ones, which tell models apart.
 */
function errorOf(spec: FixedSpec, trials: Trial[], leads: number): number {
  const squares = new Map<number, number>();
  for (const { past, future } of trials) {
    const predictor = fitFixed(spec, past);
    future.forEach((next, t) => {
      predictor.predict(leads).forEach(({ value }, ahead) => {
        const actual = future[t + ahead] ?? NaN;
        if (!Number.isNaN(actual)) squares.set(ahead + 1, (squares.get(ahead + 1) ?? 0) + (actual - value) ** 2);
      });
      predictor.step(next);
    });
  }
  const byLead = [...squares];
  const error = Math.exp(sumOf(byLead, ([lead, sum]) => Math.log(sum) / lead) / sumOf(byLead, ([lead]) => 1 / lead));
  return Number.isNaN(error) ? Infinity : error;
}
