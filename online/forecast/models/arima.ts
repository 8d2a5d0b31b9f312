import { estimateAr } from '../estimate/ar.js';
import { type Estimate, estimateArma } from '../estimate/arma.js';
import { polynomialsOf } from '../estimate/partials.js';
import { KalmanFilter } from '../filter/kalman-filter.js';
import { startingCovariance } from '../filter/starting-covariance.js';
import { stateSpaceOf } from '../filter/state-space.js';
import type { Fitted } from '../predictor.js';
import { type Series, standardized } from '../series.js';
import type { ArimaSpec } from '../spec-types.js';

/** AR, MA, ARMA and ARIMA, by exact Gaussian likelihood. As in R, a differenced model has no mean and no drift. */
export function fitArima(spec: ArimaSpec, series: Series): Fitted {
  const { d } = spec;
  const found = estimate(spec, series);
  const { arPartials, mean, variance, converged } = found;
  const { ar, ma } = polynomialsOf(found);
  const model = {
    ar,
    ma,
    d,
    mean: d > 0 ? 0 : series.mean + mean * series.spread,
    variance: variance * series.spread ** 2,
  };
  const space = stateSpaceOf(model.ar, model.ma, d);
  const level = d > 0 ? (series.values[0] ?? 0) : model.mean;
  const filter = KalmanFilter.after(series.values, model, space, level, () => startingCovariance(arPartials, space, d));
  return { filter, converged };
}

function estimate({ p, d, q }: ArimaSpec, series: Series): Estimate {
  let values = standardized(series);
  const withMean = d === 0;
  const sample = () => ({ values, cost: 0 });
  // Differences across a gap are lost, so there the filter does the differencing.
  if (series.present < values.length) return estimateArma(sample, { p, q, differences: d, withMean });
  for (let done = 0; done < d; done++) values = differenced(values);
  return q === 0 ? estimateAr(values, p, withMean) : estimateArma(sample, { p, q, differences: 0, withMean });
}

const differenced = (values: Float64Array): Float64Array =>
  values.subarray(1).map((value, t) => value - (values[t] ?? 0));
