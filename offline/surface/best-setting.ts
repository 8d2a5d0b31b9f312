import { type Setting, streamsOf } from '../../logs/record.js';
import { minBy } from '../statistics.js';

/** Settings this close to the best count as equally good. A few records cannot resolve so small a difference. */
const TOLERANCE = 0.02;
const TOLERANCE_OF_FEW = 0.05;
const FEW_RECORDS = 12;
/** Of many uncertain estimates the highest is probably too high, so each is marked down by part of its error. */
const CAUTION = 0.7;

export interface Candidate {
  setting: Setting;
  logMbps: number;
  doubt: number;
}

/** Of the settings that are about as fast as the best, the one with the fewest streams: the link is shared. */
export function bestCandidate<T extends Candidate>(candidates: readonly T[], records: number): T | undefined {
  const tolerance = records < FEW_RECORDS ? TOLERANCE_OF_FEW : TOLERANCE;
  const merit = ({ logMbps, doubt }: T) => logMbps - CAUTION * doubt;
  const top = candidates.reduce((highest, candidate) => Math.max(highest, merit(candidate)), Number.NEGATIVE_INFINITY);
  const good = candidates.filter((candidate) => merit(candidate) >= top + Math.log(1 - tolerance));
  // Merits here differ by less than one, so they only break ties in streams.
  return minBy(good, (candidate) => streamsOf(candidate.setting) - merit(candidate));
}
