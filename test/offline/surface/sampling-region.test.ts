import { expect, it } from 'vitest';
import { samplingRegion } from '../../../offline/surface/sampling-region.js';

const axes = { cc: [1, 2, 3, 4, 6, 8, 12, 16], p: [1], pp: [0] };
const light = { values: [10, 90, 91, 92, 93, 94, 95, 100].map(Math.log), bestKnot: 7 };
const heavy = { values: [10, 20, 30, 40, 50, 93, 94, 99].map(Math.log), bestKnot: 7 };

it('holds the maxima, the knots where the levels differ most, and the neighbours of the maxima', () => {
  expect(samplingRegion(axes, [light, heavy])).toEqual([7, 1, 2, 3, 4, 6]);
});

it('is the neighbourhood of the maximum when there is one level', () => {
  expect(samplingRegion(axes, [light])).toEqual([7, 6]);
});
