import { expect, it } from 'vitest';
import { interpolator } from '../../../offline/surface/interpolate.js';

const knots = { cc: [1, 2, 8, 32], p: [1, 4, 16], pp: [0, 2, 8] };
const grid = Array.from({ length: 36 }, (_, index) => Math.sin(index));

it("agrees with scipy's natural CubicSpline applied along log cc, log p and log(1 + pp)", () => {
  const values = interpolator(knots, { cc: [3, 20], p: [2, 9], pp: [1, 5] })(grid);
  expect(values[0]).toBeCloseTo(0.05887227156073733, 10);
  expect(values[7]).toBeCloseTo(-0.06259333807701249, 10);
});

it('gives the grid back at its own knots', () => {
  expect(interpolator(knots, knots)(grid)).toEqual(grid);
});
