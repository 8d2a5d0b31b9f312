const density = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** The chance that a standard normal is below z, to within 10⁻¹⁴, by its Taylor series. */
export function normalCdf(z: number): number {
  if (Math.abs(z) > 8) return z > 0 ? 1 : 0;
  let sum = z;
  for (let term = z, odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
    term *= (z * z) / odd;
    sum += term;
  }
  return Math.max(0, Math.min(1, 0.5 + sum * density(z)));
}

/** One Newton step from Tukey's approximation: within 0.002 from the 0.05th percentile to the 99.95th. */
export function normalQuantile(share: number): number {
  const guess = 4.91 * (share ** 0.14 - (1 - share) ** 0.14);
  return guess - (normalCdf(guess) - share) / density(guess);
}

/** The chance that a χ² exceeds the statistic. With even degrees of freedom, it is a finite Poisson sum. */
export function chiSquaredTail(statistic: number, evenDegrees: number): number {
  let sum = 0;
  for (let k = 1, term = Math.exp(-statistic / 2); k <= evenDegrees / 2; k++) {
    sum += term;
    term *= statistic / 2 / k;
  }
  return Math.min(1, sum);
}
