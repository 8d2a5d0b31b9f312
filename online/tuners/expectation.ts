import type { Setting } from '../../logs/record.js';
import { clamp, median, minBy, sumOf } from '../../offline/statistics.js';
import { settingDistance } from '../../offline/surface/grid.js';
import type { Evidence } from '../evidence.js';
import { closestLevel } from './load-levels.js';
import type { Measurement } from './tuner.js';

/** Older batches say more about an earlier load than about this one. */
export const BATCHES_THAT_COUNT = 4;
/** In log throughput: how much readings vary where no history says, and how many readings a prior spread counts as. */
const ASSUMED_SPREAD = 0.08;
const PRIOR_READINGS = 4;
/** The 97.5% point of Student's t with the six degrees of freedom that the prior and three readings give. */
const T_95 = 2.45;
/** The error of carrying a reading to another setting, per unit of distance. */
const DOUBT_PER_DISTANCE = { withHistory: 0.1, without: 0.4 };

/** The median throughput of the next batch, and its 95% band. */
export interface Expectation {
  mbps: number;
  lowMbps: number;
  highMbps: number;
}

/**
 * What to expect of a setting after some batches, oldest first. The closest load level gives the shape, and the
 * batches give the height: those nearest to the setting most, and a stalled one little. Null with nothing to go by.
 */
export function expectation(evidence: Evidence, batches: readonly Measurement[], setting: Setting): Expectation | null {
  const { history, link } = evidence;
  const recent = batches.filter(({ throughputMbps }) => throughputMbps > 0).slice(-BATCHES_THAT_COUNT);
  if (recent.length === 0) return history?.beforeSampling(setting) ?? null;

  const level = history && !history.thin ? closestLevel(history.levels, recent) : undefined;
  const shapeAt = (at: Setting) => level?.predict(at) ?? { mbps: 1, spread: ASSUMED_SPREAD };
  const { mbps: usualMbps, spread } = shapeAt(setting);
  const perDistance = level ? DOUBT_PER_DISTANCE.withHistory : DOUBT_PER_DISTANCE.without;
  const readings = recent.map((batch) => {
    const doubt = perDistance * settingDistance(batch.setting, setting);
    const residual = Math.log(batch.throughputMbps / shapeAt(batch.setting).mbps);
    return { residual, doubt, weight: spread ** 2 / (spread ** 2 + doubt ** 2) };
  });

  const height = robustMean(readings, spread);
  const count = sumOf(readings, ({ weight }) => weight);
  const squares = sumOf(readings, ({ residual, weight }) => weight * (residual - height) ** 2);
  const noise = (PRIOR_READINGS * spread ** 2 + squares) / (PRIOR_READINGS + readings.length - 1);
  const leastDoubt = minBy(readings, ({ doubt }) => doubt)?.doubt ?? 0;
  const halfWidth = T_95 * Math.sqrt(noise * (1 + 1 / Math.max(1, count)) + leastDoubt ** 2);

  // What was measured outranks a stated bandwidth.
  const ceiling = Math.max(link.bandwidthMbps ?? Infinity, ...recent.map(({ throughputMbps }) => throughputMbps));
  const mbps = Math.min(usualMbps * Math.exp(height), ceiling);
  return { mbps, lowMbps: mbps * Math.exp(-halfWidth), highMbps: mbps * Math.exp(halfWidth) };
}

/** A weighted mean in which no reading is further from the median than its own error. */
function robustMean(readings: { residual: number; doubt: number; weight: number }[], spread: number): number {
  const residuals = readings.map(({ residual }) => residual);
  const middle = median(residuals) ?? 0;
  const pulled = sumOf(readings, ({ residual, doubt, weight }) => {
    const reach = readings.length < 3 ? Infinity : spread + doubt;
    return weight * clamp(residual, middle - reach, middle + reach);
  });
  return pulled / sumOf(readings, ({ weight }) => weight);
}
