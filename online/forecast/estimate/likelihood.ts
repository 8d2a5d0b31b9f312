import { startingCovariance } from '../filter/starting-covariance.js';
import { stateSpaceOf } from '../filter/state-space.js';
import { Uncertainty } from '../filter/uncertainty.js';
import { ErrorSums, SMALL_STATE } from './error-sums.js';
import { coefficientsOf, maCoefficientsOf } from './partials.js';

export interface Likelihood {
  /** Minus the log-likelihood per value, less a constant. */
  cost: number;
  mean: number;
  variance: number;
  /** About how many multiplications it took. */
  work: number;
}

const SHORTEST_RUN = 24;

/** The exact Gaussian likelihood by the Kalman filter, with the mean and variance at their best. */
export function likelihoodOf(
  values: Float64Array,
  arPartials: Float64Array,
  maPartials: Float64Array,
  { differences, withMean }: { differences: number; withMean: boolean },
): Likelihood {
  const space = stateSpaceOf(coefficientsOf(arPartials), maCoefficientsOf(maPartials), differences);
  const { size } = space;
  const uncertainty = new Uncertainty(space, startingCovariance(arPartials, space, differences));
  const sums = new ErrorSums(space, withMean);
  let count = -differences;
  let logDeterminant = 0;
  let work = values.length * 8 + size ** 3;

  for (let t = 0; t < values.length; t++) {
    const value = values[t] ?? NaN;
    const missing = Number.isNaN(value);
    work += 4 * size + (missing || !uncertainty.settled ? size * size + 32 : 0);
    if (missing) {
      uncertainty.miss();
      sums.miss();
    } else if (uncertainty.settled && size <= SMALL_STATE && count >= 0 && hasRunAt(values, t)) {
      const end = sums.addSettledRun(values, t);
      count += end - t;
      t = end - 1;
    } else {
      // The first values of a differenced series only fix its level.
      const counts = ++count > 0;
      const { variance } = uncertainty;
      uncertainty.observe();
      sums.add(value, uncertainty.gain, counts ? 1 / variance : 0);
      if (counts && variance !== 1) logDeterminant += Math.log(variance);
    }
  }

  const mean = withMean ? sums.cross / sums.squaresOfOnes : 0;
  const variance = (sums.squares - mean * sums.cross) / count;
  return { cost: (Math.log(variance) + logDeterminant / count) / 2, mean, variance, work };
}

/** Whether enough values follow, with no gap, to repay setting up a run. */
function hasRunAt(values: Float64Array, from: number): boolean {
  for (let t = from; t < from + SHORTEST_RUN; t++) if (Number.isNaN(values[t] ?? NaN)) return false;
  return true;
}
