import { expect, it } from 'vitest';
import { fitPolynomial } from '../../../offline/surface/polynomial.js';

const cubic = ([x, y, z]) => 3 + x * y * z - 2 * x ** 2 + z;
const values = [0, 1, 2, 3];
const data = values.flatMap((x) =>
  values.flatMap((y) => values.map((z) => ({ at: [x, y, z], value: cubic([x, y, z]) }))),
);

it('recovers a cubic between its points', () => {
  expect(fitPolynomial(data, 3)([0.5, 2.5, 1.5])).toBeCloseTo(cubic([0.5, 2.5, 1.5]), 3);
});

it('passes through the points when there are fewer of them than terms', () => {
  expect(fitPolynomial(data.slice(0, 2), 4)([0, 0, 1])).toBeCloseTo(4, 3);
});
