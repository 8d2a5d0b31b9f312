import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LoadFilter } from '../../../offline/load/track/filter.js';
import { fitTrack } from '../../../offline/load/track/fit-track.js';
import { follow } from '../../../offline/load/track/follow.js';
import { blankTrack, passage } from '../../../offline/load/track/track.js';
import { outlookAt } from '../../../online/forecast/load/outlook.js';
import { bandOf } from '../../../online/forecast/predictor.js';
import { gaussians, HOUR_MS, numberIn, QUICK } from '../histories.js';

/** A load that lasts about three hours, read at uneven times. */
function readings(count, seed, { load: size = 0.4, noise = 0.1 } = {}) {
  const gaussian = gaussians(seed);
  let [at, load] = [0, 0];
  return Array.from({ length: count }, () => {
    const hours = 0.05 + Math.abs(gaussian()) / 2;
    const kept = Math.exp(-hours / 3);
    at += Math.round(hours * HOUR_MS);
    load = kept * load + size * Math.sqrt(1 - kept ** 2) * gaussian();
    return { at, load: load + noise * gaussian(), slack: 0, transfers: 1 };
  });
}

describe('a load track', () => {
  test('with one part, forecasts as the closed form of an AR(1) seen through noise does', () => {
    fc.assert(
      fc.property(numberIn(0.01, 1), numberIn(0.01, 1), numberIn(0, 20), (variance, noise, hours) => {
        const filter = new LoadFilter(blankTrack({ noise, passing: [0, 0, variance, 0, 0, 0], daily: 0 }, 0));
        filter.pass(passage(0, 0, 0));
        filter.see(0.1, noise);
        filter.pass(passage(0, hours * HOUR_MS, 0));
        const [gain, kept] = [variance / (variance + noise), Math.exp(-hours / 5)];
        expect(filter.load).toBeCloseTo(0.1 * gain * kept, 9);
        expect(filter.variance).toBeCloseTo(variance * (1 - gain * kept ** 2), 9);
      }),
      QUICK,
    );
  });

  test('has bands that hold about 95% of later readings', () => {
    const all = readings(2500, 1);
    let track = fitTrack(all.slice(0, 1000));
    const inside = all.slice(1000).filter((reading) => {
      const { low, high } = bandOf(outlookAt(track, reading.at, 0));
      track = follow(track, [reading]);
      return reading.load >= low && reading.load <= high;
    });
    expect(inside.length / 1500).toBeGreaterThan(0.92);
    expect(inside.length / 1500).toBeLessThan(0.99);
  });

  test('seldom earns its use from noise alone, however few the readings', () => {
    const earned = Array.from({ length: 60 }, (_, seed) => readings(20 + 2 * seed, seed + 1, { load: 0 }))
      .map(fitTrack)
      .filter((track) => outlookAt(track, track.at, 0).earned);
    expect(earned.length).toBeLessThanOrEqual(2);
  });

  test('is moved little by one stalled transfer', () => {
    const track = fitTrack(readings(500, 2, { load: 0.1, noise: 0.1 }));
    const stalled = follow(track, [{ at: track.at + 1000, load: 6, slack: 0, transfers: 1 }]);
    expect(outlookAt(stalled, stalled.at, 0).value - outlookAt(track, stalled.at, 0).value).toBeLessThan(0.25);
  });

  test('does not count a reading twice', () => {
    const some = readings(100, 3);
    const track = fitTrack(some);
    expect(follow(track, some)).toBe(track);
  });

  test('stays finite on any readings', () => {
    const reading = fc.record({ gap: fc.integer({ min: 1, max: 1e10 }), load: numberIn(-9, 9), slack: numberIn(0, 9) });
    fc.assert(
      fc.property(fc.array(reading, { minLength: 20, maxLength: 40 }), (some) => {
        let at = 0;
        const timed = some.map(({ gap, ...rest }) => {
          at += gap;
          return { ...rest, at, transfers: 1 };
        });
        const { value, variance } = outlookAt(fitTrack(timed), at, 0);
        expect(Number.isFinite(value) && variance > 0 && variance < Infinity).toBe(true);
      }),
      QUICK,
    );
  });
});
