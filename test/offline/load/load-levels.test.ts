import { expect, it } from 'vitest';
import { splitByLoad } from '../../../offline/load/load-levels.js';
import { fitPersistence, loadOverTime } from '../../../offline/load/load-over-time.js';
import { gaussians } from '../histories.js';

function levelsOf(truths, noise) {
  const gaussian = gaussians(3);
  const shortfalls = Float64Array.from(truths, (truth) => truth + noise * gaussian());
  const loads = loadOverTime(shortfalls, fitPersistence(shortfalls));
  return splitByLoad(truths.map((truth, at) => ({ load: loads[at], shortfall: shortfalls[at], truth })));
}

it('finds spells of different load, from light to heavy', () => {
  const levels = levelsOf(
    [0, 0.6, -0.6].flatMap((load) => Array(200).fill(load)),
    0.15,
  );
  expect(levels).toHaveLength(3);
  for (const [index, truth] of [-0.6, 0, 0.6].entries()) {
    expect(levels[index].filter((sample) => sample.truth === truth).length).toBeGreaterThan(185);
  }
});

it('does not take noise for load, however large', () => {
  expect(levelsOf(Array(600).fill(0), 0.5)).toHaveLength(1);
});
