import { LoadFilter } from '../../../offline/load/track/filter.js';
import { blankTrack, type LoadTrack, passage } from '../../../offline/load/track/track.js';
import type { Prediction } from '../predictor.js';

/** To be used, a track's forecasts must have missed by this much less than the usual load did, over so many readings. */
const LEAST_SKILL = 0.1;
const FEWEST_SCORED = 25;
/** And this one must be expected to take this share off the squared error of assuming the usual load. */
const LEAST_KNOWN = 0.15;
/** Clocks differ, but a track from further in the future has a wrong date in it. */
const CLOCK_SKEW_MS = 3_600_000;

/** How far a transfer will fall below the overall surface, in log throughput. The variance includes the transfer's own noise. */
export interface Outlook extends Prediction {
  /** Whether it is a better guide than the usual load. */
  earned: boolean;
}

/** The forecast for a time. The last readings count for less as it gets later, until only the time of day is left. */
export function outlookAt(track: LoadTrack, at: number, slack: number): Outlook {
  const { variances, score } = track;
  const [informed, blank] = [new LoadFilter(track), new LoadFilter(blankTrack(variances, at))];
  const since = passage(track.at, at, slack);
  informed.pass(since);
  blank.pass(since);
  const variance = informed.variance + variances.noise;
  const known = 1 - variance / Math.max(blank.variance + variances.noise, variance + informed.load ** 2);
  const skill = score.usualMiss > 0 ? 1 - score.forecastMiss / score.usualMiss : 0;
  const isProven = score.readings >= FEWEST_SCORED && skill >= LEAST_SKILL;
  const earned = isProven && known >= LEAST_KNOWN && track.at <= at + CLOCK_SKEW_MS;
  return { value: informed.load, variance, earned };
}
