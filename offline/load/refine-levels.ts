import { meanOf } from '../statistics.js';
import { type LevelShape, likeliestLevels, type Placed } from './likeliest-levels.js';

const ROUNDS = 3;
const MIN_RECORDS = 12;

/**
 * Smoothing blurs the moment when the load changes, which leaves some samples in the wrong level and widens its
 * band. So the levels are taken as the states of a hidden Markov chain, and samples follow its likeliest path.
 * `timeline` has the samples of all the levels in time order, and `surfaceOf` fits a level's log throughput.
 */
export function refineLevels<T extends Placed>(
  timeline: T[],
  levels: T[][],
  surfaceOf: (level: T[]) => number[],
): { levels: T[][]; switchCost: number } {
  const levelOfOrder = new Map<number, number>();
  levels.forEach((members, level) => {
    for (const { order } of members) levelOfOrder.set(order, level);
  });
  let path = timeline.map(({ order }) => levelOfOrder.get(order) ?? 0);
  let refined = { levels, switchCost: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const switches = path.filter((level, index) => index === 0 || level !== path[index - 1]).length;
    const switchCost = Math.log(Math.max(1, ((levels.length - 1) * (timeline.length - switches)) / switches));
    const shapes = refined.levels.map((members) => shapeOf(members, surfaceOf(members)));
    path = likeliestLevels(timeline, shapes, switchCost);
    const next = levels.map((_, level) => timeline.filter((_, index) => path[index] === level));
    if (next.some((members) => members.length < MIN_RECORDS)) return { levels: refined.levels, switchCost };
    refined = { levels: next, switchCost };
  }
  return refined;
}

const shapeOf = (members: Placed[], surface: number[]): LevelShape => ({
  surface,
  deviation: meanOf(members, ({ knot, logMbps }) => Math.abs(logMbps - (surface[knot] ?? 0))),
});
