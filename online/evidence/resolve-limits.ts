import type { History } from '../../offline/knowledge.js';
import type { Knob } from '../../offline/surface/grid.js';
import type { Limits } from '../limits.js';
import type { TransferQuery } from '../query.js';

const DEFAULT_STREAMS = 128;
const DEFAULT_P = 32;
const DEFAULT_PP = 32;

/** The user's limits. Where there are none: what the path has seen, or the defaults if they are larger. */
export function resolveLimits(query: TransferQuery, ofPath: History[]): Limits {
  const clusters = ofPath.flatMap((history) => history.clusters);
  const mostSeen = (knob: Knob) => Math.max(...clusters.map(({ knots }) => knots[knob].at(-1) ?? 0));
  const maxStreams = query.maxStreams ?? Math.max(DEFAULT_STREAMS, ...ofPath.map((history) => history.maxStreams));
  const maxCc = query.maxCc ?? Math.max(DEFAULT_STREAMS, mostSeen('cc'));
  return {
    maxCc: Math.max(1, Math.min(maxCc, maxStreams, query.files ?? maxCc)),
    maxP: query.maxP ?? Math.max(DEFAULT_P, mostSeen('p')),
    maxPp: query.maxPp ?? Math.max(DEFAULT_PP, mostSeen('pp')),
    maxStreams,
    pinned: query.pinned ?? {},
  };
}
