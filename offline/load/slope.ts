import { total } from '../statistics.js';

/** The least-squares slope of y on x, or zero if it is within three standard errors of zero. */
export function significantSlope(xs: Float64Array, ys: Float64Array): number {
  const meanX = total(xs) / xs.length;
  const meanY = total(ys) / ys.length;
  let [sxx, sxy, syy] = [0, 0, 0];
  for (let index = 0; index < xs.length; index++) {
    const x = (xs[index] ?? 0) - meanX;
    const y = (ys[index] ?? 0) - meanY;
    sxx += x * x;
    sxy += x * y;
    syy += y * y;
  }
  if (xs.length < 8 || sxx < 1e-6) return 0;
  const explained = (sxy * sxy) / sxx;
  return explained > (9 * (syy - explained)) / (xs.length - 2) ? sxy / sxx : 0;
}
