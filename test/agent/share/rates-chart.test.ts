import { expect, it } from 'vitest';
import { ratesChart } from '../../../agent/share/rates-chart.js';

function heightsOf(rates) {
  const chart = ratesChart([{ start: 0, end: 60, rates: new Map(Object.entries(rates)) }], Object.keys(rates));
  return [...chart.matchAll(/ 0V-([\d.]+)H/g)].map(([, height]) => Number(height));
}

it('draws like rates on one scale, and very unlike ones each on its own', () => {
  expect(heightsOf({ a: 1000, b: 500 })).toEqual([83, 41.5]);
  expect(heightsOf({ a: 1000, b: 5 })).toEqual([83, 83]);
});
