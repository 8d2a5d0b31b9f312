import { rulesOf } from '../../../logs/rules/collector.js';
import { seededRandom } from '../../../online/replay/random.js';

export const START = Date.UTC(2026, 2, 1);
export const PATH = { source: 'a.example.org', destination: 'b.example.net' };

/** Records that follow each other. `describe` gives each one's `seconds`, and whatever else differs. */
export function recordsOf(count, describe, { noise = 0.03, seed = 1, from = START } = {}) {
  const random = seededRandom(seed);
  let start = from;
  return Array.from({ length: count }, (_, index) => {
    const { seconds, ...rest } = describe(index, random);
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const durationSeconds = seconds * Math.exp(noise * normal);
    const record = {
      ...{ ...PATH, start, tool: null, bandwidthMbps: null, rttMs: 40, bufferBytes: null },
      ...{ files: 100, bytes: 1e10, cc: 4, p: 2, pp: 0, durationSeconds, ...rest },
    };
    start += Math.ceil(durationSeconds * 1000) + 1000;
    return { ...record, throughputMbps: (record.bytes * 8) / 1e6 / durationSeconds };
  });
}

export const historyOf = (...args) => rulesOf(recordsOf(...args));

export const NO_SETTING = { cc: null, p: null, pp: null };
