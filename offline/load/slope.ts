import { meanOf, sumOf } from '../statistics.js';

/** The least-squares slope of y on x, or zero if it is within three standard errors of zero. */
export function significantSlope(xs: readonly number[], ys: readonly number[]): number {
  const meanX = meanOf(xs, (x) => x);
  const meanY = meanOf(ys, (y) => y);
  const sxx = sumOf(xs, (x) => (x - meanX) ** 2);
  if (xs.length < 8 || sxx < 1e-6) return 0;
  const slope = sumOf(xs, (x, index) => (x - meanX) * ((ys[index] ?? 0) - meanY)) / sxx;
  const unexplained = sumOf(ys, (y) => (y - meanY) ** 2) - slope ** 2 * sxx;
  return slope ** 2 * sxx > (9 * unexplained) / (xs.length - 2) ? slope : 0;
}
