import fc from 'fast-check';
import { expect, it } from 'vitest';
import { likeliestLevels } from '../../../offline/load/likeliest-levels.js';
import { numberIn, QUICK } from '../histories.js';

const levels = [0, 1, 2].map((height) => ({ surface: [height], deviation: 0.2 + 0.2 * height }));
const everyPath = (length) =>
  length === 0 ? [[]] : everyPath(length - 1).flatMap((path) => [0, 1, 2].map((level) => [...path, level]));

it('finds the path that trying every one finds', () => {
  fc.assert(
    fc.property(fc.array(numberIn(-1, 3), { maxLength: 5 }), numberIn(0, 4), (values, switchCost) => {
      const costOf = (path) =>
        path.reduce((cost, level, index) => {
          const { deviation } = levels[level];
          const switches = index > 0 && level !== path[index - 1];
          return cost + Math.abs(values[index] - level) / deviation + Math.log(deviation) + (switches ? switchCost : 0);
        }, 0);
      const found = likeliestLevels(
        values.map((logMbps) => ({ knot: 0, logMbps })),
        levels,
        switchCost,
      );
      expect(costOf(found)).toBeCloseTo(Math.min(...everyPath(values.length).map(costOf)), 9);
    }),
    QUICK,
  );
});
