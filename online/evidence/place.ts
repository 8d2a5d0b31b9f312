import type { Cluster } from '../../offline/knowledge.js';
import { clamp } from '../../offline/statistics.js';
import { type Axes, coordinate, gapToKnot, type Knob } from '../../offline/surface/grid.js';
import { splineWeights } from '../../offline/surface/spline.js';
import { memoized } from '../memoized.js';

/**
 * Per unit of log distance from the nearest knot; pp does less than the other two. It is enough that the spline's
 * overshoot, where linear growth meets a plateau, does not pass for a better setting.
 */
const DOUBT_OFF_KNOT: Record<Knob, number> = { cc: 0.3, p: 0.3, pp: 0.15 };
/**
 * Thin history cannot show where the link fills, so beyond it throughput lies between unchanged and proportional to
 * a knob. With the doubt above, these slopes let the band reach both.
 */
const BLIND_SLOPE: Record<Knob, number> = { cc: 0.6, p: 0.3, pp: 0.15 };
/** A server runs for months, and its callers choose the values. */
const MOST_REMEMBERED = { axes: 2048, value: 256 };

/** Where a value of a knob lies on one axis of a cluster. */
export interface Place {
  /** The value that it is read at, and the nearest one within the range of the knots. */
  value: number;
  edge: number;
  /** The index of the knot that is read there; or -1, and the spline's weight for each knot. */
  knot: number;
  weights: number[];
  doubt: number;
  /** The change in log throughput from the edge to the value, where no model can be trusted. */
  blindChange: number;
}

export type Placer = Record<Knob, (value: number) => Place>;

const byKnots = new Map<string, Placer[Knob]>();

export const placerOf = memoized(({ knots, ppKnown }: Cluster): Placer => {
  const pp = onAxis(knots, 'pp');
  return { cc: onAxis(knots, 'cc'), p: onAxis(knots, 'p'), pp: ppKnown ? pp : () => pp(0) };
});

/** Many clusters have the same knots, and share what has been worked out for them. */
function onAxis(knots: Axes, knob: Knob): Placer[Knob] {
  const key = `${knob} ${knots[knob]}`;
  const shared = byKnots.get(key);
  if (shared) return shared;
  const known: Place[] = [];
  const find = (value: number): Place => {
    if (!Number.isInteger(value) || value > MOST_REMEMBERED.value) return place(knots, knob, value);
    known[value] ??= place(knots, knob, value);
    return known[value];
  };
  if (byKnots.size >= MOST_REMEMBERED.axes) byKnots.clear();
  byKnots.set(key, find);
  return find;
}

function place(knots: Axes, knob: Knob, value: number): Place {
  const edge = clamp(value, knots[knob][0] ?? value, knots[knob].at(-1) ?? value);
  const knot = knots[knob].indexOf(edge);
  const xs = knot < 0 ? knots[knob].map((each) => coordinate(knob, each)) : null;
  return {
    value,
    edge,
    knot,
    weights: xs ? splineWeights(xs, coordinate(knob, value)) : [],
    doubt: DOUBT_OFF_KNOT[knob] * gapToKnot(knots, knob, value),
    blindChange: BLIND_SLOPE[knob] * (coordinate(knob, value) - coordinate(knob, edge)),
  };
}
