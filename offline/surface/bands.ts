import { sumOf, total } from '../statistics.js';
import { type Axes, coordinate, KNOBS } from './grid.js';
import { type KnotStatistics, MEASURED_COUNT, squaresAbout } from './knot-statistics.js';
import type { SmoothedKnots } from './smooth-knots.js';

/** A few records cannot show how much a path varies, so this spread counts as two more. */
const ASSUMED_SPREAD = 0.25;
const ASSUMED_RECORDS = 2;
/** A knot's own variance outweighs the pooled one once it has this many records. */
const POOLED_RECORDS = 12;
export const MIN_SPREAD = 0.03;
const DOUBT_PER_DISTANCE = 0.1;

/** The standard deviation of log throughput about a surface at each knot, pooled where repeats are few. */
export function knotSpreads(statistics: KnotStatistics, { values, degreesOfFreedom }: SmoothedKnots): number[] {
  const squares = values.map((value, knot) => squaresAbout(statistics, knot, value));
  const records = total(statistics.counts);
  // The surface was fitted to these records, so they lie closer to it than new ones will.
  const freeShare = 1 - degreesOfFreedom / records;
  const pooled =
    (sumOf(squares, (value) => value) + ASSUMED_RECORDS * ASSUMED_SPREAD ** 2) /
    (records * freeShare + ASSUMED_RECORDS);
  return squares.map((own, knot) => {
    const variance = (own + POOLED_RECORDS * pooled) / ((statistics.counts[knot] ?? 0) * freeShare + POOLED_RECORDS);
    return Math.max(MIN_SPREAD, Math.sqrt(variance));
  });
}

/** The standard error of the surface at each knot, which grows with the distance from the nearest record. */
export function knotDoubts(axes: Axes, { counts }: KnotStatistics, { errors }: SmoothedKnots): number[] {
  const distances = distancesToMeasured(axes, counts);
  return errors.map((error, knot) => Math.hypot(error, DOUBT_PER_DISTANCE * (distances[knot] ?? 0)));
}

/** Distances add up over the knobs, so a pass each way along each axis finds the nearest measured knot. */
function distancesToMeasured(axes: Axes, counts: Float64Array): Float64Array {
  const distances = counts.map((count) => (count >= MEASURED_COUNT ? 0 : Number.POSITIVE_INFINITY));
  let stride = counts.length;
  for (const knob of KNOBS) {
    const positions = axes[knob].map((value) => coordinate(knob, value));
    stride /= positions.length;
    const reach = (knot: number, step: number) => {
      const place = Math.floor(knot / stride) % positions.length;
      if (place + step < 0 || place + step >= positions.length) return;
      const apart = Math.abs((positions[place + step] ?? 0) - (positions[place] ?? 0));
      distances[knot] = Math.min(distances[knot] ?? 0, (distances[knot + step * stride] ?? 0) + apart);
    };
    for (let knot = 0; knot < counts.length; knot++) reach(knot, -1);
    for (let knot = counts.length - 1; knot >= 0; knot--) reach(knot, 1);
  }
  return distances;
}
