import { describe, expect, test } from 'vitest';
import { isKnowledge } from '../../../offline/knowledge-shape.js';
import { train } from '../../../offline/train.js';
import { consult } from '../../../online/evidence.js';
import { withRecentLoad } from '../../../online/forecast/load/recent-load.js';
import { recommend } from '../../../online/recommend.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';
import { HOUR_MS, MB, officeHours, queryFor, record, sweeps, trueMbps, underLoad } from '../../offline/histories.js';

const END = Date.UTC(2020, 0, 15);
const queryAt = (hours, more) => queryFor(10 * MB, { at: END + hours * HOUR_MS, ...more });
const missOf = (answer, rivals) => Math.abs(Math.log(answer.throughputMbps / trueMbps(answer, 10 * MB, rivals)));

describe('on a path that is busy in office hours', () => {
  const knowledge = train(underLoad(officeHours));

  test('recommend expects the load of the hour, days ahead, and says so', () => {
    const [night, noon] = [recommend(knowledge, queryAt(50)), recommend(knowledge, queryAt(61))];
    const blind = recommend(knowledge, queryFor(10 * MB));
    expect(missOf(night, 0)).toBeLessThan(missOf(blind, 0) / 2);
    expect(missOf(noon, 100)).toBeLessThan(missOf(blind, 100) / 2);
    expect(noon.reason).toMatch(/load forecast.* is for \d\d% of the usual throughput, nearest to load level/);
    expect(blind.reason).not.toMatch(/forecast/);
  });

  test('a copy at noon starts at a better setting than from the median, and its first sample settles it', () => {
    const firstBatch = (query) => {
      const tuner = xfertuneTuner(consult(knowledge, query));
      const { setting, reason } = tuner.start();
      const throughputMbps = trueMbps(setting, 10 * MB, 100);
      const { sampling } = tuner.observe({ setting, throughputMbps, seconds: 5, remainingSeconds: 40 });
      return { reason, throughputMbps, sampling };
    };
    const [forecast, median] = [firstBatch(queryAt(13)), firstBatch(queryFor(10 * MB))];
    expect(forecast).toMatchObject({ reason: expect.stringMatching(/load forecast/), sampling: false });
    expect(median.sampling).toBe(true);
    expect(forecast.throughputMbps).toBeGreaterThan(median.throughputMbps);
  });

  test('the forecast is not used years later, before its records, or for another path', () => {
    const other = { source: 'c.example.org', bandwidthMbps: 1000, rttMs: 40 };
    expect(recommend(knowledge, queryAt(13, other)).basis).toBe('nearest-cluster');
    for (const query of [queryAt(13 + 24 * 900), queryAt(13 - 24 * 5), queryAt(13, other)]) {
      expect(recommend(knowledge, query).reason).not.toMatch(/forecast/);
    }
  });

  test('the stored track opens, and a damaged one is refused', () => {
    const stored = JSON.parse(JSON.stringify(knowledge));
    expect(isKnowledge(stored)).toBe(true);
    stored.histories[0].load.means.pop();
    expect(isKnowledge(stored)).toBe(false);
  });
});

describe('on a path whose load comes and goes at any hour', () => {
  const spells = (time) => (Math.floor((END - 1 - time) / (7.3 * HOUR_MS)) % 3 === 1 ? 100 : 0);
  const knowledge = train(underLoad(spells));
  const best = { cc: 16, p: 2, pp: 8 };
  const busy = (durationSeconds) =>
    [0, 1, 2, 3, 4, 5].map((minute) =>
      record({ ...best, start: END + minute * 60_000, durationSeconds, throughputMbps: trueMbps(best, 10 * MB, 100) }),
    );

  test('records since the analysis move the forecast, and their say fades', () => {
    const present = withRecentLoad(knowledge, busy(50));
    const mbpsOf = (from, hours) => recommend(from, queryAt(hours)).throughputMbps;
    expect(mbpsOf(present, 0.1)).toBeLessThan(0.6 * mbpsOf(knowledge, 0.1));
    expect(mbpsOf(present, 240)).toBeGreaterThan(0.85 * mbpsOf(knowledge, 240));
  });

  test('transfers that slowed each other, or ran elsewhere, are not read as load', () => {
    expect(withRecentLoad(knowledge, busy(600))).toBe(knowledge);
    const elsewhere = busy(50).map((one) => ({ ...one, source: 'c.example.org' }));
    expect(withRecentLoad(knowledge, elsewhere)).toBe(knowledge);
  });
});

test('a steady path and an undated log start from the median', () => {
  for (const records of [underLoad(() => 0), sweeps(4)]) {
    expect(consult(train(records), queryAt(0)).history.forecast).toBeNull();
  }
});
