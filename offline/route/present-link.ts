import { typicalLink, updatedLink } from '../cluster/hierarchy.js';
import type { Link } from '../knowledge.js';
import type { HistoryState } from './route-state.js';
import type { Transfer } from './transfers.js';

/** Enough for their median to be steady. */
const RECENT_RECORDS = 25;

type PresentLink = Pick<HistoryState, 'link' | 'recentLinks'>;

/** A link as its latest records tell it, so that a change too small to start a new history is followed too. */
export function presentLink(before: PresentLink, transfers: Transfer[]): PresentLink {
  const told = transfers
    .slice(-RECENT_RECORDS)
    .map(({ record: { bandwidthMbps, rttMs, bufferBytes } }): Link => ({ bandwidthMbps, rttMs, bufferBytes }));
  const recentLinks = [...before.recentLinks, ...told].slice(-RECENT_RECORDS);
  return { link: updatedLink(before.link, typicalLink(recentLinks.map((record) => ({ record })))), recentLinks };
}
