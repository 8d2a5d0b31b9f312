import { LongMemory } from '../filter/long-memory.js';
import { raiseOrder } from './partials.js';

/** After so many values, the past before the series hardly matters. */
const EXACT_VALUES = 128;

/**
 * (1 − B)^d of values about zero, after Haslett and Raftery: at the start, where there is little past to difference,
 * the errors of the exact predictor of fractional noise stand in, scaled to the same variance. A missing value has no
 * difference, and is remembered as its prediction. `cost` is what the scaling adds to minus the log-likelihood per value.
 */
export function fractionalInnovations(values: Float64Array, d: number): { values: Float64Array; cost: number } {
  const innovations = new Float64Array(values.length);
  const memory = new LongMemory(d);
  const early = new Float64Array(EXACT_VALUES);
  const weights = new Float64Array(EXACT_VALUES);
  const variances = earlyVariances(d);
  let logDeterminant = 0;
  let present = 0;
  for (let t = 0; t < values.length; t++) {
    const value = values[t] ?? NaN;
    const missing = Number.isNaN(value);
    if (!missing) present++;
    if (t >= EXACT_VALUES) {
      innovations[t] = value - memory.carried;
      memory.push(missing ? memory.carried : value);
      continue;
    }
    let expected = 0;
    for (let lag = 0; lag < t; lag++) expected += (weights[lag] ?? 0) * (early[t - 1 - lag] ?? 0);
    raiseOrder(weights, t, partialOf(d, t + 1));
    innovations[t] = (value - expected) / Math.sqrt(variances[t] ?? 1);
    if (!missing) logDeterminant += Math.log(variances[t] ?? 1);
    early[t] = missing ? expected : value;
    memory.push(missing ? expected : value);
  }
  return { values: innovations, cost: logDeterminant / present / 2 };
}

const partialOf = (d: number, lag: number): number => d / (lag - d);

/** Of the error in predicting from t values: the product of 1 / (1 − partial²) over all later lags. */
function earlyVariances(d: number): Float64Array {
  const variances = new Float64Array(EXACT_VALUES);
  let variance = Math.exp((d * d) / (EXACT_VALUES + 0.5 - d));
  for (let t = EXACT_VALUES - 1; t >= 0; t--) {
    variance /= 1 - partialOf(d, t + 1) ** 2;
    variances[t] = variance;
  }
  return variances;
}
