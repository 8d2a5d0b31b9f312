import { zeros } from '../zeros.js';

/*
 * A polynomial has its roots outside the unit circle just when its partial autocorrelations are inside (−1, 1).
 * Searches run over angles whose sines are the partials, so every point tried is stationary and invertible.
 */
const LARGEST = 0.99999;
const ROOT_MARGIN = 1e-8;

export const partialAt = (angle: number): number => LARGEST * Math.sin(angle);
export const partialSlopeAt = (angle: number): number => LARGEST * Math.cos(angle);
/** Stops short of the edge, where the slope is zero and a search could not leave. */
export const angleOf = (partial: number): number => Math.asin(Math.max(-0.999, Math.min(partial, 0.999)));

/** The Durbin–Levinson step, in place, from `order` coefficients to one more. */
export function raiseOrder(coefficients: Float64Array, order: number, partial: number): void {
  for (let low = 0, high = order - 1; low <= high; low++, high--) {
    const atLow = coefficients[low] ?? 0;
    const atHigh = coefficients[high] ?? 0;
    coefficients[low] = atLow - partial * atHigh;
    coefficients[high] = atHigh - partial * atLow;
  }
  coefficients[order] = partial;
}

export function coefficientsOf(partials: Float64Array): number[] {
  const coefficients = zeros(partials.length);
  for (let order = 0; order < partials.length; order++) raiseOrder(coefficients, order, partials[order] ?? 0);
  const list: number[] = [];
  for (let i = 0; i < coefficients.length; i++) list.push(coefficients[i] ?? 0);
  return list;
}

export const maCoefficientsOf = (partials: Float64Array): number[] =>
  coefficientsOf(partials).map((value) => 0 - value);

/** Several partials at the edge put a root on the unit circle but for rounding, so every root is moved out a little. */
export function polynomialsOf({ arPartials, maPartials }: Record<'arPartials' | 'maPartials', Float64Array>) {
  return { ar: coefficientsOf(arPartials).map(damped), ma: maCoefficientsOf(maPartials).map(damped) };
}

const damped = (coefficient: number, index: number): number => coefficient * (1 - ROOT_MARGIN * (index + 1));

/** Of the autoregression with these partials and noise of unit variance, at lags 0 to `lags`. */
export function autocovariancesOf(partials: Float64Array, lags: number): Float64Array {
  const covariances = zeros(lags + 1);
  const coefficients = zeros(partials.length);
  covariances[0] = partials.reduce((variance, partial) => variance / (1 - partial * partial), 1);
  for (let lag = 1; lag <= lags; lag++) {
    if (lag <= partials.length) raiseOrder(coefficients, lag - 1, partials[lag - 1] ?? 0);
    let sum = 0;
    for (let i = Math.min(lag, partials.length) - 1; i >= 0; i--) {
      sum += (coefficients[i] ?? 0) * (covariances[lag - 1 - i] ?? 0);
    }
    covariances[lag] = sum;
  }
  return covariances;
}

/** The Yule–Walker estimate, from sums of products at lags 0 and up. */
export function yuleWalkerPartials(products: Float64Array): Float64Array {
  const partials = zeros(products.length - 1);
  const coefficients = zeros(partials.length);
  let unexplained = products[0] ?? 0;
  for (let order = 0; order < partials.length && unexplained > 0; order++) {
    let sum = products[order + 1] ?? 0;
    for (let i = 0; i < order; i++) sum -= (coefficients[i] ?? 0) * (products[order - i] ?? 0);
    const partial = sum / unexplained;
    partials[order] = partial;
    raiseOrder(coefficients, order, partial);
    unexplained *= 1 - partial * partial;
  }
  return partials;
}

/** Σ x(t) x(t + lag), at lags 0 to `lags`. Four lags share each pass, which saves most of the reads. */
export function laggedProducts(values: Float64Array, lags: number): Float64Array {
  const products = zeros(lags + 1);
  for (let lag = 0; lag <= lags; lag += 4) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let t = lag, past1 = 0, past2 = 0, past3 = 0; t < values.length; t++) {
      const value = values[t] ?? 0;
      const past0 = values[t - lag] ?? 0;
      sum0 += value * past0;
      sum1 += value * past1;
      sum2 += value * past2;
      sum3 += value * past3;
      past3 = past2;
      past2 = past1;
      past1 = past0;
    }
    products[lag] = sum0;
    if (lag + 1 <= lags) products[lag + 1] = sum1;
    if (lag + 2 <= lags) products[lag + 2] = sum2;
    if (lag + 3 <= lags) products[lag + 3] = sum3;
  }
  return products;
}
