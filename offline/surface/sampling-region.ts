import { type Axes, KNOBS, placeOf } from './grid.js';

const SEPARATING_KNOTS = 4;

export interface LevelGrid {
  values: readonly number[];
  bestKnot: number;
}

/**
 * The knots worth a sample: each level's best with its neighbours, and the points u with the largest
 * min over i ≠ j of |fᵢ(u) − fⱼ(u)|. That gap is taken in Mbps, which favours points that also move data quickly.
 */
export function samplingRegion(axes: Axes, levels: LevelGrid[]): number[] {
  const knots = [...(levels[0]?.values.keys() ?? [])];
  const maxima = levels.map(({ bestKnot }) => bestKnot);
  const neighbours = maxima.flatMap((best) => neighboursOf(axes, best)).sort((a, b) => a - b);
  const separating = (levels.length > 1 ? knots : [])
    .map((knot) => ({ knot, gap: smallestGap(levels.map(({ values }) => Math.exp(values[knot] ?? 0))) }))
    .sort((a, b) => b.gap - a.gap)
    .slice(0, SEPARATING_KNOTS);
  return [...new Set([...maxima, ...separating.map(({ knot }) => knot), ...neighbours])];
}

/** The knots one step away along one axis. */
function neighboursOf(axes: Axes, knot: number): number[] {
  const place = placeOf(axes, knot);
  const strides = { cc: axes.p.length * axes.pp.length, p: axes.pp.length, pp: 1 };
  return KNOBS.flatMap((knob) =>
    [-1, 1].filter((step) => axes[knob][place[knob] + step] !== undefined).map((step) => knot + step * strides[knob]),
  );
}

function smallestGap(values: number[]): number {
  let smallest = Number.POSITIVE_INFINITY;
  for (let a = 0; a < values.length; a++) {
    for (let b = 0; b < a; b++) smallest = Math.min(smallest, Math.abs((values[a] ?? 0) - (values[b] ?? 0)));
  }
  return smallest;
}
