import { type Setting, streamsOf } from '../../logs/record.js';
import { minBy } from '../statistics.js';

/** Settings this close to the best count as equally good. The more records, the smaller a difference they resolve. */
const toleranceOf = (records: number): number => (records < 12 ? 0.05 : records < 1000 ? 0.02 : 0.01);
/** Of many uncertain estimates the highest is probably too high, so each is marked down by part of its error. */
const CAUTION = 0.7;

export interface Candidate {
  setting: Setting;
  logMbps: number;
  doubt: number;
}

export const meritOf = (logMbps: number, doubt: number): number => logMbps - CAUTION * doubt;

/** How much less merit than the best still counts as equally good. */
export const slackOf = (records: number): number => -Math.log(1 - toleranceOf(records));

/** Of the settings that are about as fast as the best, the one with the fewest streams: the link is shared. */
export function bestCandidate<T extends Candidate>(candidates: readonly T[], records: number): T | undefined {
  const merit = ({ logMbps, doubt }: T) => meritOf(logMbps, doubt);
  const top = candidates.reduce((highest, candidate) => Math.max(highest, merit(candidate)), Number.NEGATIVE_INFINITY);
  const good = candidates.filter((candidate) => merit(candidate) >= top - slackOf(records));
  // Merits here differ by less than one, so they only break ties in streams.
  return minBy(good, (candidate) => streamsOf(candidate.setting) - merit(candidate));
}
