import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LinkTime, spanOf } from '../../../../agent/drivers/fts/link-time.js';

it('shares each second among the files that were moving, and charges none for a gap', () => {
  const time = new LinkTime();
  expect(time.charge([{ start: 0, end: 4 }], [2])).toEqual([3]);
  expect(time.charge([{ start: 2, end: 6 }], [])).toEqual([3]);
  expect(time.charge([{ start: 100, end: 101 }], [])).toEqual([1]);
});

it('charges in all the time during which anything moved, however seldom it looks', () => {
  const span = fc
    .tuple(fc.nat(60), fc.integer({ min: 1, max: 20 }))
    .map(([start, length]) => ({ start, end: start + length }));
  fc.assert(
    fc.property(fc.array(span, { maxLength: 20 }), fc.integer({ min: 1, max: 30 }), (spans, step) => {
      const time = new LinkTime();
      let [charged, busy] = [0, 0];
      for (let now = step; now < 120; now += step) {
        const ended = spans.filter(({ end }) => end > now - step && end <= now);
        const moving = spans.filter(({ start, end }) => start <= now && end > now).map(({ start }) => start);
        for (const seconds of time.charge(ended, moving)) charged += seconds;
      }
      for (let at = 0; at < 120; at++) if (spans.some(({ start, end }) => start <= at && at < end)) busy++;
      expect(charged).toBeCloseTo(busy);
    }),
    { seed: 6 },
  );
});

it("times a file that starts and ends in one second by the server's own timer", () => {
  expect(spanOf({ start_time: 10, finish_time: 10, tx_duration: 0.25 })).toEqual({ start: 10, end: 10.25 });
  expect(spanOf({ start_time: 10, finish_time: 10, tx_duration: 0 })).toBeNull();
});
