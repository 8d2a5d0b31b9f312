import type { Setting } from '../../logs/record.js';
import { type Axes, coordinate, gapToKnot, KNOBS, type Knob } from './grid.js';

const MAX_INTERVALS = 10;
/** Knots closer than this would make the spline swing on noise. */
const MIN_GAP = Math.log(1.3);

/** Knots at values that were really tried: the extremes, then the most used ones that keep their distance. */
export function chooseKnots(settings: Setting[]): Axes {
  return { cc: chooseAxis(settings, 'cc'), p: chooseAxis(settings, 'p'), pp: chooseAxis(settings, 'pp') };
}

/** Whether a setting lies so far from the knots that choosing them again would give it one. */
export function wantsKnot(axes: Axes, setting: Setting): boolean {
  return KNOBS.some((knob) => {
    const range = coordinate(knob, axes[knob].at(-1) ?? 1) - coordinate(knob, axes[knob][0] ?? 1);
    return gapToKnot(axes, knob, setting[knob]) >= gapWithin(range);
  });
}

const gapWithin = (range: number): number => Math.max(MIN_GAP, range / MAX_INTERVALS);

function chooseAxis(settings: Setting[], knob: Knob): number[] {
  const uses = new Map<number, number>();
  for (const setting of settings) uses.set(setting[knob], (uses.get(setting[knob]) ?? 0) + 1);
  const byUse = [...uses].sort(([a, usesOfA], [b, usesOfB]) => usesOfB - usesOfA || a - b).map(([value]) => value);
  const apart = (a: number, b: number) => Math.abs(coordinate(knob, a) - coordinate(knob, b));
  const lowest = Math.min(...byUse);
  const highest = Math.max(...byUse);
  if (apart(lowest, highest) < MIN_GAP) return byUse.slice(0, 1);

  const gap = gapWithin(apart(lowest, highest));
  const knots = [lowest, highest];
  for (const value of byUse) if (knots.every((knot) => apart(knot, value) >= gap)) knots.push(value);
  return knots.sort((a, b) => a - b);
}
