/** The sufficient statistics of the values seen at each knot. Those of two batches of records simply add. */
export interface KnotStatistics {
  /** In records, of which a faded one counts for less than one. */
  counts: Float64Array;
  sums: Float64Array;
  squares: Float64Array;
}

/** A knot with less has no record, or only some that have all but faded. */
export const MEASURED_COUNT = 0.1;

export function knotStatistics<T extends { knot: number }>(
  knots: number,
  samples: readonly T[],
  value: (sample: T) => number,
  weight: (sample: T) => number = () => 1,
): KnotStatistics {
  const { counts, sums, squares } = noStatistics(knots);
  for (const sample of samples) {
    const { knot } = sample;
    const observed = value(sample);
    const count = weight(sample);
    counts[knot] = (counts[knot] ?? 0) + count;
    sums[knot] = (sums[knot] ?? 0) + count * observed;
    squares[knot] = (squares[knot] ?? 0) + count * observed * observed;
  }
  return { counts, sums, squares };
}

/** The statistics of several batches together, each with its weights scaled. */
export function combined(batches: KnotStatistics[], scales: number[] = []): KnotStatistics {
  const whole = noStatistics(batches[0]?.counts.length ?? 0);
  for (const name of ['counts', 'sums', 'squares'] as const) {
    const into = whole[name];
    batches.forEach(({ [name]: from }, batch) => {
      const scale = scales[batch] ?? 1;
      for (let knot = 0; knot < into.length; knot++) into[knot] = (into[knot] ?? 0) + scale * (from[knot] ?? 0);
    });
  }
  return whole;
}

/** Σ (value − centre)² over a knot's values. */
export const squaresAbout = ({ counts, sums, squares }: KnotStatistics, knot: number, centre: number): number =>
  Math.max(0, (squares[knot] ?? 0) - 2 * centre * (sums[knot] ?? 0) + (counts[knot] ?? 0) * centre * centre);

/** One buffer for the three, since there are tens of thousands of these and each buffer is slow to make. */
function noStatistics(knots: number): KnotStatistics {
  const all = new Float64Array(3 * knots);
  return { counts: all.subarray(0, knots), sums: all.subarray(knots, 2 * knots), squares: all.subarray(2 * knots) };
}
