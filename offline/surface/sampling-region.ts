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
  const neighbours = knots.filter((knot) => maxima.some((best) => stepsBetween(axes, knot, best) === 1));
  const separating = knots
    .map((knot) => ({ knot, gap: smallestGap(levels.map(({ values }) => Math.exp(values[knot] ?? 0))) }))
    .filter(({ gap }) => Number.isFinite(gap))
    .sort((a, b) => b.gap - a.gap)
    .slice(0, SEPARATING_KNOTS);
  return [...new Set([...maxima, ...separating.map(({ knot }) => knot), ...neighbours])];
}

function stepsBetween(axes: Axes, a: number, b: number): number {
  const [from, to] = [placeOf(axes, a), placeOf(axes, b)];
  return KNOBS.reduce((steps, knob) => steps + Math.abs(from[knob] - to[knob]), 0);
}

function smallestGap(values: number[]): number {
  const rising = values.toSorted((a, b) => a - b);
  return Math.min(...rising.slice(1).map((value, index) => value - (rising[index] ?? 0)));
}
