import type { Setting } from '../../logs/record.js';
import { type Axes, coordinate, type Knob } from './grid.js';

const MAX_INTERVALS = 10;
/** Knots closer than this would make the spline swing on noise. */
const MIN_GAP = Math.log(1.3);

/** Knots at values that were really tried: the extremes, then the most used ones that keep their distance. */
export function chooseKnots(settings: Setting[]): Axes {
  return { cc: chooseAxis(settings, 'cc'), p: chooseAxis(settings, 'p'), pp: chooseAxis(settings, 'pp') };
}

function chooseAxis(settings: Setting[], knob: Knob): number[] {
  const uses = new Map<number, number>();
  for (const setting of settings) uses.set(setting[knob], (uses.get(setting[knob]) ?? 0) + 1);
  const byUse = [...uses].sort(([a, usesOfA], [b, usesOfB]) => usesOfB - usesOfA || a - b).map(([value]) => value);
  const apart = (a: number, b: number) => Math.abs(coordinate(knob, a) - coordinate(knob, b));
  const lowest = Math.min(...byUse);
  const highest = Math.max(...byUse);
  if (apart(lowest, highest) < MIN_GAP) return byUse.slice(0, 1);

  const gap = Math.max(MIN_GAP, apart(lowest, highest) / MAX_INTERVALS);
  const knots = [lowest, highest];
  for (const value of byUse) if (knots.every((knot) => apart(knot, value) >= gap)) knots.push(value);
  return knots.sort((a, b) => a - b);
}
