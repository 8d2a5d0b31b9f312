import { startingCovariance } from '../filter/starting-covariance.js';
import { advance, coast, stateSpaceOf } from '../filter/state-space.js';
import { Uncertainty } from '../filter/uncertainty.js';
import { coefficientsOf, maCoefficientsOf } from './partials.js';

export interface Likelihood {
  /** Minus the log-likelihood per value, less a constant. */
  cost: number;
  mean: number;
  variance: number;
  /** About how many multiplications it took. */
  work: number;
}

/** The exact Gaussian likelihood by the Kalman filter, with the mean and variance at their best. */
export function likelihoodOf(
  values: Float64Array,
  arPartials: Float64Array,
  maPartials: Float64Array,
  { differences, withMean }: { differences: number; withMean: boolean },
): Likelihood {
  const space = stateSpaceOf(coefficientsOf(arPartials), maCoefficientsOf(maPartials), differences);
  const { size, eta } = space;
  const uncertainty = new Uncertainty(space, startingCovariance(arPartials, space, differences));
  const state = new Float64Array(size + 1);
  // Filtering a series of ones alongside gives the mean by generalised least squares.
  const stateOfOnes = new Float64Array(size + 1);
  let count = -differences;
  let squares = 0;
  let cross = 0;
  let squaresOfOnes = 0;
  let logDeterminant = 0;
  let unsettled = 0;

  for (let t = 0; t < values.length; t++) {
    const value = values[t] ?? NaN;
    if (!uncertainty.settled) unsettled++;
    if (Number.isNaN(value)) {
      uncertainty.miss();
      coast(state, eta);
      coast(stateOfOnes, eta);
      continue;
    }
    const { variance } = uncertainty;
    uncertainty.observe();
    const error = advance(state, eta, uncertainty.gain, value);
    const errorOfOnes = withMean ? advance(stateOfOnes, eta, uncertainty.gain, 1) : 0;
    // The first values of a differenced series only fix its level.
    if (++count <= 0) continue;
    const weight = 1 / variance;
    squares += weight * error * error;
    cross += weight * error * errorOfOnes;
    squaresOfOnes += weight * errorOfOnes * errorOfOnes;
    if (variance !== 1) logDeterminant += Math.log(variance);
  }

  const mean = withMean ? cross / squaresOfOnes : 0;
  const variance = (squares - mean * cross) / count;
  const work = values.length * (4 * size + 8) + (unsettled + size) * (size * size + 16);
  return { cost: (Math.log(variance) + logDeterminant / count) / 2, mean, variance, work };
}
