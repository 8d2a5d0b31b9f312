import { total } from '../../../offline/statistics.js';
import { mapped, zeros } from '../zeros.js';
import type { Estimate } from './arma.js';
import { dot, minimize, multiply, type Objective } from './minimize.js';
import { angleOf, laggedProducts, partialAt, partialSlopeAt, raiseOrder, yuleWalkerPartials } from './partials.js';

/** A trace of noise, which keeps the likelihood of an exact line or wave finite. */
const NUGGET = 1e-13;
const FLAT = 2e-5;

/** The exact maximum-likelihood autoregression of values with no gaps. After one pass, the search never reads them. */
export function estimateAr(values: Float64Array, order: number, withMean: boolean): Estimate {
  const products = laggedProducts(values, order);
  if (products[0] === 0) return autoregression(zeros(order), 0, 0, true);

  const likelihood = new ArLikelihood(values, products, withMean);
  const { point, converged } = minimize(likelihood, mapped(yuleWalkerPartials(products), angleOf), FLAT);
  likelihood.valueAt(point);
  return autoregression(mapped(point, partialAt), likelihood.mean, likelihood.squares / values.length, converged);
}

function autoregression(arPartials: Float64Array, mean: number, variance: number, converged: boolean): Estimate {
  return { arPartials, maPartials: zeros(0), fraction: 0, mean, variance, converged };
}

/**
 * Minus the log-likelihood per value, with the mean and variance at their best. The exact sum of squares is β′Dβ,
 * where β = (1, −φ) and D(i, j) = Σ x(t + i) x(t + j) over the first n − i − j values of t (Box and Jenkins).
 */
class ArLikelihood implements Objective {
  mean = 0;
  squares = 0;
  private readonly count: number;
  private readonly order: number;
  private readonly products: Float64Array;
  /** The sum of the values, less the first i and the last i. */
  private readonly innerSums: Float64Array;
  private readonly beta: Float64Array;
  /** Half the slope of the sum of squares in β. */
  private readonly slope: Float64Array;
  private readonly phi: Float64Array;
  /** Row k holds the coefficients of order k, for the gradient's way back. */
  private readonly stages: Float64Array;

  constructor(
    values: Float64Array,
    lagged: Float64Array,
    private readonly withMean: boolean,
  ) {
    const width = lagged.length;
    this.count = values.length;
    this.order = width - 1;
    this.products = trimmedProducts(values, lagged);
    this.innerSums = zeros(width);
    this.beta = zeros(width);
    this.slope = zeros(width);
    this.phi = zeros(width);
    this.stages = zeros(width * width);
    for (let i = 0, sum = total(values); i < width; i++) {
      this.innerSums[i] = sum;
      sum -= (values[i] ?? 0) + (values[this.count - 1 - i] ?? 0);
    }
  }

  valueAt(angles: Float64Array): number {
    const { beta, phi, stages, order } = this;
    let logDeterminant = 0;
    for (let k = 0; k < order; k++) {
      for (let i = 0; i < k; i++) stages[k * order + i] = phi[i] ?? 0;
      const partial = partialAt(angles[k] ?? 0);
      raiseOrder(phi, k, partial);
      logDeterminant -= (k + 1) * Math.log(1 - partial * partial);
    }
    beta[0] = 1;
    for (let i = 0; i < order; i++) beta[i + 1] = -(phi[i] ?? 0);
    multiply(this.products, beta, this.slope);
    if (this.withMean) this.removeMean();
    this.squares = dot(beta, this.slope);
    return this.squares > 0 ? (Math.log(this.squares) + logDeterminant / this.count) / 2 : Infinity;
  }

  /** Runs the Durbin–Levinson steps backwards. */
  gradientAt(angles: Float64Array, gradient: Float64Array): void {
    const { phi: byPhi, stages, order } = this;
    for (let i = 0; i < order; i++) byPhi[i] = -(this.slope[i + 1] ?? 0) / this.squares;
    for (let k = order - 1; k >= 0; k--) {
      const partial = partialAt(angles[k] ?? 0);
      let byPartial = (byPhi[k] ?? 0) + ((k + 1) * partial) / (1 - partial * partial) / this.count;
      for (let i = 0; i < k; i++) byPartial -= (byPhi[i] ?? 0) * (stages[k * order + k - 1 - i] ?? 0);
      gradient[k] = byPartial * partialSlopeAt(angles[k] ?? 0);
      raiseOrder(byPhi, k, partial);
    }
  }

  /** About a mean μ, D(i, j) changes by μ²(n − i − j) − μ(inner(i) + inner(j)), so the best μ has a closed form. */
  private removeMean(): void {
    const { beta, slope, innerSums, count } = this;
    const sum = total(beta);
    const inner = dot(beta, innerSums);
    let moment = 0;
    for (let i = 0; i < beta.length; i++) moment += i * (beta[i] ?? 0);
    const mean = inner / (count * sum - 2 * moment);
    for (let i = 0; i < beta.length; i++) {
      const change = mean * ((count - i) * sum - moment) - (innerSums[i] ?? 0) * sum - inner;
      slope[i] = (slope[i] ?? 0) + mean * change;
    }
    this.mean = mean;
  }
}

/** Each step down a diagonal of D drops one product from each end of the series. */
function trimmedProducts(values: Float64Array, lagged: Float64Array): Float64Array {
  const width = lagged.length;
  const last = values.length - 1;
  const products = zeros(width * width);
  for (let lag = 0; lag < width; lag++) {
    let sum = (lagged[lag] ?? 0) * (lag === 0 ? 1 + NUGGET : 1);
    for (let i = 0, j = lag; j < width; i++, j++) {
      products[i * width + j] = sum;
      products[j * width + i] = sum;
      sum -= (values[i] ?? 0) * (values[j] ?? 0) + (values[last - i] ?? 0) * (values[last - j] ?? 0);
    }
  }
  return products;
}
