import { expect, it } from 'vitest';
import { calinskiHarabasz } from '../../../offline/cluster/calinski-harabasz.js';

const xs = [0, 1, 0.5, 5, 6, 9, 10];
const ys = [0, 0.5, 2, 5, 4.5, 0, 1.5];
const labels = [0, 0, 0, 1, 1, 2, 2];
const points = (weights) => xs.map((x, index) => ({ position: [x, ys[index]], weight: weights[index] ?? 1 }));

it("agrees with scikit-learn's calinski_harabasz_score", () => {
  expect(calinskiHarabasz(points([]), labels)).toBeCloseTo(49.74818401937046, 9);
});

it('scores a weighted point as scikit-learn scores that many copies', () => {
  expect(calinskiHarabasz(points([3, 1, 2, 5, 1, 1, 4]), labels)).toBeCloseTo(229.8417741428122, 9);
});

it('stays finite with a variance floor when every point is its own cluster', () => {
  expect(calinskiHarabasz(points([]), [0, 1, 2, 3, 4, 5, 6], 0.01)).toBeLessThan(Number.POSITIVE_INFINITY);
});
