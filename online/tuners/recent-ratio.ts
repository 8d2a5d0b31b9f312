import type { Level } from '../evidence.js';
import type { Measurement } from './tuner.js';

/** The share of the newest batch in the running mean: load drifts, so it tells the most. */
const NEWEST_WEIGHT = 0.5;

/** How many times a level's prediction the latest batches achieved. They come oldest first. */
export function recentRatio(level: Level, batches: readonly Measurement[]): number {
  const [first = 0, ...later] = batches.map((batch) => logResidual(level, batch));
  return Math.exp(later.reduce((mean, residual) => mean + NEWEST_WEIGHT * (residual - mean), first));
}

const logResidual = (level: Level, { setting, throughputMbps }: Measurement): number =>
  Math.log(throughputMbps / level.predict(setting).mbps);
