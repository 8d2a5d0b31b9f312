import { expect, it } from 'vitest';
import { Siblings } from '../../../../agent/copy/flow/siblings.js';

function threeClasses(streams = 100) {
  const flows = [10, 20, 40].map((bytesPerSecond) => ({ bytesPerSecond, draining: false, ended: false }));
  return { flows, views: flows.map((_, index) => new Siblings(() => flows, index, { cc: streams, p: 8, streams })) };
}

it('lets the smallest class with work lead', () => {
  const { flows, views } = threeClasses();
  expect(views.map((view) => view.share())).toEqual([1, 1 / 3, 1 / 3]);
  flows[0].draining = true;
  expect(views.slice(1).map((view) => view.share())).toEqual([1, 1 / 2]);
});

it('credits all but the smallest class with what the others move', () => {
  expect(threeClasses().views.map((view) => view.creditedBytesPerSecond())).toEqual([0, 50, 30]);
});

it.each([
  [0, 1],
  [0, 2],
  [1, 0],
  [1, 2],
  [2, 0],
  [2, 1],
])('shares out no more than the caps, and takes nothing back, as classes %i and %i end', (...order) => {
  const { flows, views } = threeClasses(13);
  let before = [1, 1, 1];
  for (const ending of [...order, null]) {
    const parts = views.map((view) => view.caps().streams);
    const active = [0, 1, 2].filter((index) => !flows[index].ended);
    expect(active.reduce((total, index) => total + parts[index], 0)).toBeLessThanOrEqual(13);
    for (const index of active) expect(parts[index]).toBeGreaterThanOrEqual(before[index]);
    if (ending !== null) flows[ending].ended = true;
    before = parts;
  }
});
