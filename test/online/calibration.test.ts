import { expect, it } from 'vitest';
import { emptyKnowledge } from '../../offline/knowledge.js';
import { train } from '../../offline/train.js';
import { mostInformative } from '../../online/calibration.js';
import { consult } from '../../online/evidence.js';
import { recommend } from '../../online/recommend.js';

const QUERY = { source: 'a', destination: 'b', files: 1000, bytes: 8e9 };

function calibrated(count, rateOf, limits = {}) {
  const evidence = consult(emptyKnowledge(), { ...QUERY, ...limits });
  const trials = [];
  while (trials.length < count) {
    const setting = mostInformative(evidence, trials);
    trials.push({ setting, throughputMbps: rateOf(setting) });
  }
  return trials;
}

it.each([4, 16, 60])('teaches in 15 trials a simulated link that %i streams fill', (needed) => {
  const rateOf = ({ cc, p }) => 1000 * Math.min(1, (cc * p) / needed) * (1 - (cc * p) / 1000);
  const blank = { tool: null, bandwidthMbps: null, rttMs: 40, bufferBytes: null, durationSeconds: 5 };
  const records = calibrated(15, rateOf).map(({ setting, throughputMbps }, index) => ({
    ...blank,
    ...QUERY,
    ...setting,
    throughputMbps,
    start: index * 6000,
  }));
  expect(rateOf(recommend(train(records), QUERY))).toBeGreaterThan(0.9 * rateOf({ cc: needed, p: 1 }));
});

it('tries every allowed setting before it repeats one', () => {
  const settings = calibrated(9, () => 100, { maxStreams: 2 }).map(({ setting }) => Object.values(setting).join());
  expect(new Set(settings).size).toBe(9);
});
