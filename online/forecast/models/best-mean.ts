import { minBy } from '../../../offline/statistics.js';
import { KalmanFilter } from '../filter/kalman-filter.js';
import { stateSpaceOf } from '../filter/state-space.js';
import type { Fitted } from '../predictor.js';
import type { Series } from '../series.js';

/** BM: the mean of the last N values, for the N up to `most` that predicts best. LAST is BM(1). */
export function fitBestMean(most: number, { values, mean }: Series): Fitted {
  const longest = Math.min(most, values.filter((value) => !Number.isNaN(value)).length >> 1);
  const windows = Array.from({ length: longest }, (_, index) => index + 1);
  const best = minBy(windows, (window) => noiseVariance(values, mean, window, longest)) ?? 1;
  const ar = new Array<number>(best).fill(1 / best);
  const model = { ar, ma: [], d: 0, mean, variance: noiseVariance(values, mean, best, best) };
  return { filter: KalmanFilter.after(values, model, stateSpaceOf(ar, [], 0), mean), converged: true };
}

/**
 * The mean squared error of predicting each value from the `window` that were present before it, leaving out the
 * first `skipped`. After a gap the error holds the noise of the missing values too, and so counts for less.
 */
function noiseVariance(values: Float64Array, mean: number, window: number, skipped: number): number {
  const ring = new Float64Array(window);
  const lastingShare = (2 / (window + 1)) ** 2;
  let sum = 0;
  let seen = 0;
  let gap = 0;
  let squares = 0;
  for (let t = 0; t < values.length; t++) {
    const value = (values[t] ?? 0) - mean;
    if (Number.isNaN(value)) {
      gap++;
      continue;
    }
    if (seen >= skipped) squares += (value - sum / window) ** 2 / (1 + gap * lastingShare);
    sum += value - (ring[seen % window] ?? 0);
    ring[seen++ % window] = value;
    gap = 0;
  }
  return squares / (seen - skipped);
}
