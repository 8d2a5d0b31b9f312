import { streamsOf } from '../../../logs/record.js';
import { train } from '../../../offline/train.js';
import { consult } from '../../../online/evidence.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';
import { GRID, gaussians, MB, queryFor, record } from '../../offline/histories.js';

export const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
export const LINK = { bandwidthMbps: 1000, rttMs: 40 };

/** Each stream is held to its window, and the link is shared by stream. */
export const link =
  ({ capacity = 800, perStream = 60, rivals = 0 } = {}) =>
  (setting) => {
    const streams = streamsOf(setting);
    return Math.min(streams * perStream, (capacity * streams) / (streams + rivals));
  };

export const historyOf = (mbpsOf) => {
  const gaussian = gaussians(3);
  const runs = [...GRID, ...GRID];
  return runs.map((setting) => record({ ...setting, throughputMbps: mbpsOf(setting) * Math.exp(0.05 * gaussian()) }));
};

export const evidenceFor = (records = [], query = {}) =>
  consult(train(records), queryFor(10 * MB, { ...LINK, ...query }));

/** A copy with a reading every 3 s. `mbpsOf` takes the setting and the time. */
export function simulate(
  evidence,
  mbpsOf,
  { seconds = 300, seed = 1, noise = 0.05, tuner = xfertuneTuner(evidence) } = {},
) {
  const gaussian = gaussians(seed);
  const batches = [];
  let decision = tuner.start();
  for (let at = 0; at < seconds; at += 3) {
    const mbps = mbpsOf(decision.setting, at);
    batches.push({ ...decision, at, mbps, streams: streamsOf(decision.setting) });
    const throughputMbps = mbps * Math.exp(noise * gaussian());
    decision = tuner.observe({
      setting: decision.setting,
      throughputMbps,
      seconds: 3,
      remainingSeconds: seconds - at - 3,
    });
  }
  return batches;
}

/** The mean of one field over all seeds, between two times. */
export function meanOver(evidence, mbpsOf, field, { from = 0, to = Infinity, ...options } = {}) {
  const batches = SEEDS.flatMap((seed) => simulate(evidence, mbpsOf, { ...options, seed }));
  const within = batches.filter(({ at }) => at >= from && at < to);
  return within.reduce((total, batch) => total + Number(batch[field]), 0) / within.length;
}
