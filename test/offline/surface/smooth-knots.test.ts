import { expect, it } from 'vitest';
import { settingsOf } from '../../../offline/surface/grid.js';
import { knotStatistics } from '../../../offline/surface/knot-statistics.js';
import { smoothKnots } from '../../../offline/surface/smooth-knots.js';
import { gaussians } from '../histories.js';

const axes = { cc: [1, 2, 4, 8, 16], p: [1, 2, 4, 8], pp: [0, 2, 8] };
const truth = settingsOf(axes).map(({ cc, p }) => Math.log(cc) + 0.3 * Math.log(p));
const smooth = (samples) =>
  smoothKnots(
    axes,
    knotStatistics(truth.length, samples, ({ value }) => value),
    truth.map(() => 0),
  );

it('comes closer to the truth than the noisy measurements are', () => {
  const gaussian = gaussians(1);
  const { values } = smooth(truth.map((value, knot) => ({ knot, value: value + 0.2 * gaussian() })));
  expect(Math.hypot(...values.map((value, knot) => value - truth[knot])) / Math.sqrt(truth.length)).toBeLessThan(0.12);
});

it('fills an empty knot from its rows and columns, and is less sure of it', () => {
  const { values, errors } = smooth(truth.map((value, knot) => ({ knot, value })).filter(({ knot }) => knot !== 30));
  expect(values[30]).toBeCloseTo(truth[30], 1);
  expect(errors[30]).toBeGreaterThan(errors[31]);
});

it('keeps a well-measured knot that is unlike its neighbours', () => {
  const once = truth.map((value, knot) => ({ knot, value: knot === 30 ? value - 1 : value }));
  expect(smooth([...once, ...once, ...once]).values[30]).toBeCloseTo(truth[30] - 1, 1);
});
