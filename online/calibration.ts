import { type Setting, streamsOf } from '../logs/record.js';
import { minBy, sumOf } from '../offline/statistics.js';
import { settingKey, settingsOf } from '../offline/surface/grid.js';
import type { Evidence } from './evidence.js';
import { MIN_BYTES_PER_STREAM } from './heuristic.js';
import { withinLimits } from './limits.js';

const AXES = { cc: [1, 2, 4, 8, 16, 32, 64], p: [1, 2, 4, 8, 16], pp: [0, 4, 16] };
/** Calibration looks somewhat beyond what the heuristic thinks useful. */
const LEAST_BYTES_TRIED = MIN_BYTES_PER_STREAM / 4;
/** In doublings of cc. A measurement says nothing of settings farther away than this. */
const REACH = 3;

export interface Trial {
  setting: Setting;
  throughputMbps: number;
}

/**
 * The setting whose measurement would teach the most: one far from those measured so far, the more so if its
 * neighbours were fast. Slow regions still get a few, which is what shows the surface's slope.
 */
export function mostInformative(evidence: Evidence, trials: readonly Trial[]): Setting {
  if (trials.length === 0) return evidence.heuristic;
  const fastest = Math.max(...trials.map(({ throughputMbps }) => throughputMbps));
  const worth = (setting: Setting): number => {
    const distances = trials.map((trial) => distance(trial.setting, setting));
    const weights = distances.map((apart) => 1 / (0.1 + apart) ** 3);
    const likelyMbps =
      trials.reduce((sum, trial, index) => sum + trial.throughputMbps * (weights[index] ?? 0), 0) /
      sumOf(weights, Number);
    const repeats = distances.filter((apart) => apart === 0).length;
    const novelty = Math.min(REACH, ...distances) + 0.3 / (1 + repeats);
    const logged = evidence.basis === 'history' ? (evidence.history?.coverage(setting).records ?? 0) : 0;
    // Hundreds of streams are seldom chosen, and measuring them is hard on the neighbours.
    const manners = 1 / (1 + streamsOf(setting) / 128);
    return (novelty * (0.5 + likelyMbps / fastest) * manners) / Math.sqrt(1 + logged);
  };
  return minBy(candidates(evidence), (setting) => -worth(setting)) ?? evidence.heuristic;
}

function candidates({ limits, fileBytes }: Evidence): Setting[] {
  const maxP = Math.min(limits.maxP, Math.max(1, (fileBytes ?? Infinity) / LEAST_BYTES_TRIED));
  const settings = settingsOf(AXES).map((setting) =>
    withinLimits(setting, { ...limits, maxP: 2 ** Math.floor(Math.log2(maxP)) }),
  );
  return [...new Map(settings.map((setting) => [settingKey(setting), setting])).values()];
}

const distance = (a: Setting, b: Setting): number =>
  Math.hypot(Math.log2(a.cc / b.cc), 0.7 * Math.log2(a.p / b.p), 0.3 * Math.log2((1 + a.pp) / (1 + b.pp)));
