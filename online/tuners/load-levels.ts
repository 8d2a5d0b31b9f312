import { type Setting, streamsOf } from '../../logs/record.js';
import { minBy } from '../../offline/statistics.js';
import type { HistoryEvidence, Level } from '../evidence.js';
import { recentRatio } from './recent-ratio.js';
import type { Measurement } from './tuner.js';

/** About what a change of setting costs in new connections and slow start. */
const CHANGE_SECONDS = 1;
/** A sample carries real data, so it must be nearly as fast as the optimum. */
const MIN_SAMPLE_SPEED = 0.85;

/** The level at which half of the history had a lighter load. */
export function medianLevel({ levels, overall }: HistoryEvidence): Level {
  let lighter = 0;
  for (const level of levels) {
    lighter += level.share;
    if (lighter >= 0.5) return level;
  }
  return overall;
}

export function sideOfBand(
  level: Level,
  { setting, throughputMbps }: Measurement,
  scale = 1,
): 'above' | 'inside' | 'below' {
  const { mbps, lowMbps } = level.predict(setting);
  if (throughputMbps < lowMbps * scale) return 'below';
  // The band is symmetric in log throughput. Its stated top may be cut off at the bandwidth, which a scale can exceed.
  return throughputMbps > mbps * (mbps / lowMbps) * scale ? 'above' : 'inside';
}

export const closestLevel = (levels: Level[], batches: Measurement[]): Level | undefined =>
  minBy(levels, (level) => Math.abs(Math.log(recentRatio(level, batches))));

/** The level's optimum, unless a fast setting in the sampling region tells it from the other levels twice as well. */
export function sampleSetting(level: Level, candidates: Level[], region: Setting[]): Setting {
  const others = candidates.filter((other) => other !== level);
  if (others.length === 0) return level.optimum;
  const separation = (setting: Setting) =>
    Math.min(...others.map((other) => Math.abs(Math.log(other.predict(setting).mbps / level.predict(setting).mbps))));
  const fastEnough = MIN_SAMPLE_SPEED * level.predict(level.optimum).mbps;
  const fast = region.filter((setting) => level.predict(setting).mbps >= fastEnough);
  const clearest = minBy(fast, (setting) => -separation(setting));
  return clearest && separation(clearest) > 2 * separation(level.optimum) ? clearest : level.optimum;
}

/** The level's optimum, if the rest of the copy repays the change in time or in streams. Otherwise the present one. */
export function settingWorthUsing(level: Level, present: Setting, { remainingSeconds }: Measurement): Setting {
  const { optimum } = level;
  const secondsSaved = remainingSeconds * (1 - level.predict(present).mbps / level.predict(optimum).mbps);
  const freesStreams = streamsOf(optimum) < streamsOf(present) && remainingSeconds > 30 * CHANGE_SECONDS;
  return secondsSaved > CHANGE_SECONDS || freesStreams ? optimum : present;
}
