import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fade } from '../../../offline/additive/fading.js';
import { numberIn, QUICK } from '../histories.js';

const risingDays = fc
  .array(numberIn(0, 2000), { minLength: 2, maxLength: 200, size: 'max' })
  .map((days) => days.sort((a, b) => a - b));

it('halves the weight of a record every 90 days before the newest', () => {
  const { weights } = fade(Array.from({ length: 181 }, (_, day) => 15_000 + day));
  expect([weights[0], weights[90], weights[180]]).toEqual([0.25, 0.5, 1].map((weight) => expect.closeTo(weight, 6)));
});

it('hardly fades a history for one record that is years newer', () => {
  expect(fade([0, 0, 0, 30_000]).weights[0]).toBeGreaterThan(0.95);
});

it('gives the same weights in two batches as in one', () => {
  fc.assert(
    fc.property(risingDays, fc.nat(), (days, place) => {
      const cut = 1 + (place % (days.length - 1));
      const first = fade(days.slice(0, cut));
      const second = fade(days.slice(cut), first.clock);
      const inTwo = [...first.weights.map((weight) => weight * second.remaining), ...second.weights];
      expect(inTwo).toEqual(fade(days).weights.map((weight) => expect.closeTo(weight, 9)));
    }),
    QUICK,
  );
});
