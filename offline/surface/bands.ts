import { sumOf } from '../statistics.js';
import { type Axes, coordinate, KNOBS, settingsOf } from './grid.js';
import { type KnotStatistics, squaresAbout } from './knot-statistics.js';
import type { SmoothedKnots } from './smooth-knots.js';

/** A few records cannot show how much a path varies, so this spread counts as two more. */
const ASSUMED_SPREAD = 0.25;
const ASSUMED_RECORDS = 2;
/** A knot's own variance outweighs the pooled one once it has this many records. */
const POOLED_RECORDS = 12;
export const MIN_SPREAD = 0.03;
const DOUBT_PER_DISTANCE = 0.1;

/** The standard deviation of log throughput about a surface at each knot, pooled where repeats are few. */
export function knotSpreads(statistics: KnotStatistics[], { values, degreesOfFreedom }: SmoothedKnots): number[] {
  const squares = statistics.map((knot, index) => squaresAbout(knot, values[index] ?? 0));
  const records = sumOf(statistics, ({ count }) => count);
  // The surface was fitted to these records, so they lie closer to it than new ones will.
  const freeShare = 1 - degreesOfFreedom / records;
  const pooled =
    (sumOf(squares, (value) => value) + ASSUMED_RECORDS * ASSUMED_SPREAD ** 2) /
    (records * freeShare + ASSUMED_RECORDS);
  return statistics.map(({ count }, index) => {
    const variance = ((squares[index] ?? 0) + POOLED_RECORDS * pooled) / (count * freeShare + POOLED_RECORDS);
    return Math.max(MIN_SPREAD, Math.sqrt(variance));
  });
}

/** The standard error of the surface at each knot, which grows with the distance from the nearest record. */
export function knotDoubts(axes: Axes, statistics: KnotStatistics[], { errors }: SmoothedKnots): number[] {
  const positions = settingsOf(axes).map((setting) => KNOBS.map((knob) => coordinate(knob, setting[knob])));
  const measured = positions.filter((_, knot) => statistics[knot]?.count);
  return positions.map(([cc = 0, p = 0, pp = 0], knot) => {
    const error = errors[knot] ?? 0;
    if (statistics[knot]?.count) return error;
    let nearest = Number.POSITIVE_INFINITY;
    for (const other of measured) {
      const apart = Math.abs(cc - (other[0] ?? 0)) + Math.abs(p - (other[1] ?? 0)) + Math.abs(pp - (other[2] ?? 0));
      nearest = Math.min(nearest, apart);
    }
    return Math.hypot(error, DOUBT_PER_DISTANCE * nearest);
  });
}
