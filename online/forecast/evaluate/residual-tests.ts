import { total } from '../../../offline/statistics.js';
import { dot } from '../estimate/minimize.js';
import { laggedProducts } from '../estimate/partials.js';
import { chiSquaredTail, normalCdf, normalQuantile } from './distributions.js';

export interface TestResult {
  statistic: number;
  /** The chance of a statistic as extreme, if the errors are independent. */
  p: number;
}

/** The tests of Brockwell and Davis. */
export interface ResidualTests {
  count: number;
  /** The share of autocorrelations outside ±1.96/√n: about 0.05 for independent errors. */
  significantAutocorrelations: number;
  /** Ljung and Box's Q. */
  portmanteau: TestResult;
  /** The number of peaks and troughs. */
  turningPoints: TestResult;
  /** The number of rises. */
  signs: TestResult;
  /** How straight the plot of the errors against normal quantiles is. */
  normalR2: number;
  /** No test of the three objects, at 5% between them. */
  independent: boolean;
  /** Shapiro and Francia's test of `normalR2` does not object, at 5%. */
  normal: boolean;
}

const FEWEST_ERRORS = 20;
const MOST_LAGS = 20;
const LEVEL = 0.05;

/** Null where there are too few errors to test, or all are the same. */
export function testResiduals(errors: Float64Array): ResidualTests | null {
  const count = errors.length;
  if (count < FEWEST_ERRORS || errors.every((error) => error === errors[0])) return null;
  const mean = total(errors) / count;
  const scale = errors.reduce((most, error) => Math.max(most, Math.abs(error - mean)), 0);
  const centred = errors.map((error) => (error - mean) / scale);

  const lags = Math.min(MOST_LAGS, 2 * Math.floor(count / 10));
  const [squares = 1, ...products] = laggedProducts(centred, lags);
  const correlations = products.map((product) => product / squares);
  const q = count * (count + 2) * correlations.reduce((sum, r, index) => sum + (r * r) / (count - index - 1), 0);
  const portmanteau = { statistic: q, p: chiSquaredTail(q, lags) };
  const { turningPoints, signs } = testMoves(errors);
  const normalR2 = quantilePlotR2(centred);
  return {
    count,
    significantAutocorrelations: correlations.filter((r) => Math.abs(r) > 1.96 / Math.sqrt(count)).length / lags,
    portmanteau,
    turningPoints,
    signs,
    normalR2,
    independent: Math.min(portmanteau.p, turningPoints.p, signs.p) > LEVEL / 3,
    normal: looksNormal(normalR2, count),
  };
}

/** A run of equal errors counts as one. */
function testMoves(errors: Float64Array): { turningPoints: TestResult; signs: TestResult } {
  const distinct = errors.filter((error, t) => error !== errors[t - 1]);
  const n = distinct.length;
  const rises = Array.from(distinct.subarray(1), (error, t) => error > (distinct[t] ?? 0));
  const turns = rises.filter((rise, t) => t > 0 && rise !== rises[t - 1]).length;
  return {
    turningPoints: twoSided(turns, (2 * (n - 2)) / 3, (16 * n - 29) / 90),
    signs: twoSided(rises.filter(Boolean).length, (n - 1) / 2, (n + 1) / 12),
  };
}

function twoSided(statistic: number, mean: number, variance: number): TestResult {
  return { statistic, p: 2 * normalCdf(-Math.abs(statistic - mean) / Math.sqrt(variance)) };
}

function quantilePlotR2(centred: Float64Array): number {
  const sorted = centred.toSorted();
  const normals = sorted.map((_, rank) => normalQuantile((rank + 0.625) / (sorted.length + 0.25)));
  return dot(sorted, normals) ** 2 / (dot(sorted, sorted) * dot(normals, normals));
}

/** By Royston's approximation, in which log(1 − R²) is normal. */
function looksNormal(r2: number, count: number): boolean {
  const u = Math.log(count);
  const v = Math.log(u);
  const mean = -1.2725 + 1.0521 * (v - u);
  const deviation = 1.0308 - 0.26758 * (v + 2 / u);
  return 1 - r2 <= Math.exp(mean + deviation * normalQuantile(1 - LEVEL));
}
