import type { Setting } from '../../logs/record.js';
import type { History } from '../../offline/knowledge.js';
import type { Knob } from '../../offline/surface/grid.js';
import type { Limits } from '../limits.js';
import { memoized } from '../memoized.js';
import type { TransferQuery } from '../query.js';

const DEFAULT_STREAMS = 128;
const DEFAULT_P = 32;
const DEFAULT_PP = 32;

/** The user's limits. Where there are none: what the path has seen, or the defaults if they are larger. */
export function resolveLimits(query: TransferQuery, ofPath: History[]): Limits {
  const maxStreams =
    query.maxStreams ?? ofPath.reduce((most, history) => Math.max(most, history.maxStreams), DEFAULT_STREAMS);
  const mostSeen = (knob: Knob, usual: number) =>
    ofPath.reduce((most, history) => Math.max(most, highestOf(history)[knob]), usual);
  const maxCc = query.maxCc ?? mostSeen('cc', DEFAULT_STREAMS);
  return {
    maxCc: Math.max(1, Math.min(maxCc, maxStreams, query.files ?? maxCc)),
    maxP: query.maxP ?? mostSeen('p', DEFAULT_P),
    maxPp: query.maxPp ?? mostSeen('pp', DEFAULT_PP),
    maxStreams,
    pinned: query.pinned ?? {},
  };
}

const highestOf = memoized(({ clusters }: History): Setting => {
  const highest = (knob: Knob) => Math.max(0, ...clusters.map(({ knots }) => knots[knob].at(-1) ?? 0));
  return { cc: highest('cc'), p: highest('p'), pp: highest('pp') };
});
