/** The sufficient statistics of the values seen at one knot. Those of two batches of records simply add. */
export interface KnotStatistics {
  count: number;
  sum: number;
  sumOfSquares: number;
}

export function knotStatistics<T extends { knot: number }>(
  knots: number,
  samples: readonly T[],
  value: (sample: T) => number,
): KnotStatistics[] {
  const statistics = Array.from({ length: knots }, () => ({ count: 0, sum: 0, sumOfSquares: 0 }));
  for (const sample of samples) {
    const knot = statistics[sample.knot];
    if (!knot) continue;
    const observed = value(sample);
    knot.count += 1;
    knot.sum += observed;
    knot.sumOfSquares += observed * observed;
  }
  return statistics;
}

/** Σ (value − centre)² over a knot's values. */
export const squaresAbout = ({ count, sum, sumOfSquares }: KnotStatistics, centre: number): number =>
  Math.max(0, sumOfSquares - 2 * centre * sum + count * centre * centre);
