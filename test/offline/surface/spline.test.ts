import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splineWeights } from '../../../offline/surface/spline.js';
import { numberIn, QUICK } from '../histories.js';

const spline = (xs, ys, x) => splineWeights(xs, x).reduce((sum, weight, index) => sum + weight * ys[index], 0);
const rising = fc
  .array(numberIn(0.2, 2), { minLength: 2, maxLength: 9 })
  .map((gaps) => gaps.map((_, index) => gaps.slice(0, index).reduce((a, b) => a + b, 0)));

it.each([
  [0.4, 2.15392],
  [1.7, 2.014151111111111],
  [2.8, 3.18624],
  [4.5, 2.2875],
])("agrees with scipy's natural CubicSpline at %d", (x, expected) => {
  expect(spline([0, 1, 2.5, 3, 5], [1, 3, 2, 4, 0], x)).toBeCloseTo(expected, 10);
});

it('stays level beyond its ends, and with one knot', () => {
  expect([spline([1, 2], [5, 7], 0), spline([1, 2], [5, 7], 9), spline([1], [5], 3)]).toEqual([5, 7, 5]);
});

it('reproduces any straight line', () => {
  fc.assert(
    fc.property(rising, numberIn(-5, 5), numberIn(0, 1), (xs, slope, fraction) => {
      const x = fraction * xs.at(-1);
      const ys = xs.map((knot) => 3 + slope * knot);
      expect(spline(xs, ys, x)).toBeCloseTo(3 + slope * x, 8);
    }),
    QUICK,
  );
});

it('passes through every knot without a kink', () => {
  fc.assert(
    fc.property(rising, (xs) => {
      const ys = xs.map((x) => Math.sin(3 * x));
      for (const x of xs.slice(1, -1)) {
        const [before, at, after] = [-1e-6, 0, 1e-6].map((step) => spline(xs, ys, x + step));
        expect(at).toBe(Math.sin(3 * x));
        expect((after - at) / 1e-6).toBeCloseTo((at - before) / 1e-6, 3);
      }
    }),
    QUICK,
  );
});
