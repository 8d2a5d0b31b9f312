import { expect, it } from 'vitest';
import { settingsOf } from '../../../offline/surface/grid.js';
import { peakBetweenKnots } from '../../../offline/surface/maxima.js';

const axes = { cc: [1, 2, 4, 8, 16, 32], p: [1, 2, 4, 8, 16, 32], pp: [0] };
const peakOf = (height) => peakBetweenKnots(axes, settingsOf(axes).map(height));

it('finds an interior maximum that lies between the knots', () => {
  expect(peakOf(({ cc, p }) => -(Math.log(cc / 6) ** 2) - Math.log(p / 5) ** 2)).toEqual({ cc: 6, p: 5, pp: 0 });
});

it('finds a maximum along the boundary', () => {
  expect(peakOf(({ cc, p }) => Math.log(cc) - Math.log(p / 6) ** 2)).toEqual({ cc: 32, p: 6, pp: 0 });
});

it('finds none when a corner is highest, even with a saddle inside', () => {
  expect(peakOf(({ cc, p }) => Math.log(cc / 5) * Math.log(p / 5))).toBeNull();
});
