import { type Setting, streamsOf } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import { MIN_BYTES_PER_STREAM } from '../heuristic.js';
import { sameSetting, withinLimits } from '../limits.js';

const USUAL_PP = 8;
/** More streams than this are hard on neighbours, and slow to take back. */
export const CROWD = 64;

/** One step of a search. Null where the limits or the dataset leave no room for it. */
export type Move = (from: Setting, evidence: Evidence) => Setting | null;

/** Twice the streams: by cc, which also spreads the work over disks and cores, and by p once cc is spent. */
export const moreStreams: Move = (from, evidence) => {
  // From far below, the heuristic saves several doublings.
  if (4 * streamsOf(from) <= streamsOf(evidence.heuristic)) return evidence.heuristic;
  const byCc = allowed({ ...from, cc: 2 * from.cc }, from, evidence);
  return byCc && streamsOf(byCc) >= 1.5 * streamsOf(from) ? byCc : (moreP(byCc ?? from, evidence) ?? byCc);
};

/** Against newcomers one doubling is seldom enough, and every trial is slow on a busy link. */
export const manyMoreStreams: Move = (from, evidence) => {
  const twice = moreStreams(from, evidence);
  const fourTimes = twice && moreStreams(twice, evidence);
  return fourTimes && streamsOf(fourTimes) <= CROWD ? fourTimes : null;
};

export const moreP: Move = (from, evidence) =>
  (evidence.fileBytes ?? Infinity) >= 2 * from.p * MIN_BYTES_PER_STREAM
    ? allowed({ ...from, p: 2 * from.p }, from, evidence)
    : null;

/** Only files small enough for the heuristic to pipeline them have a round trip worth hiding. */
export const morePp: Move = (from, evidence) =>
  evidence.heuristic.pp > 0 ? allowed({ ...from, pp: Math.max(USUAL_PP, 2 * from.pp) }, from, evidence) : null;

export const fewerStreams: Move = (from, evidence) =>
  allowed({ ...from, p: from.p / 2 }, from, evidence) ?? allowed({ ...from, cc: from.cc / 2 }, from, evidence);

/** Undoes steps down that noise, or a load that has since gone, made look free. */
export const backToHistory: Move = (from, evidence) => {
  const { history } = evidence;
  if (!history || history.thin || history.coverage(from).records === 0) return null;
  const { optimum, predict } = history.overall;
  // Noise does not account for more than two halvings.
  if (streamsOf(optimum) > 4 * streamsOf(from)) return null;
  return predict(optimum).mbps > predict(from).mbps ? allowed(optimum, from, evidence) : null;
};

function allowed(wanted: Setting, from: Setting, { limits }: Evidence): Setting | null {
  const setting = withinLimits(wanted, limits);
  return sameSetting(setting, from) ? null : setting;
}
