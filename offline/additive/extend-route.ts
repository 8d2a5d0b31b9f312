import { SMALLEST_GAP } from '../cluster/group-similar.js';
import { linkFeatures, updatedLink } from '../cluster/hierarchy.js';
import type { RouteLog } from '../route/route-log.js';
import type { HistoryState, RouteState } from '../route/route-state.js';
import { type Transfer, transfersOf } from '../route/transfers.js';
import { groupBy, minBy } from '../statistics.js';
import { extendHistory } from './extend-history.js';

/** A route with new records added. Null when they do not fit it, and it has to be learnt again from all its records. */
export function extendRoute(state: RouteState, log: RouteLog, contending: Float32Array): RouteState | null {
  const timeline = transfersOf(log, contending, { newestDay: state.newestDay });
  const newestDay = timeline.findLast(({ record }) => record.start !== null)?.day ?? state.newestDay;
  // The first date of a route also dates all that came before it.
  if (state.newestDay === null && newestDay !== null) return null;

  const placed = placeOnLinks(state.histories, timeline);
  if (placed.has(undefined)) return null;
  const latest = timeline.at(-1);
  const isLate = (latest?.day ?? 0) < (state.newestDay ?? 0);
  const histories: HistoryState[] = [];
  for (const history of state.histories) {
    const transfers = placed.get(history);
    const extended = transfers ? extendHistory(history, transfers) : history;
    if (!extended) return null;
    histories.push({ ...extended, current: isLate ? history.current : transfers?.at(-1) === latest });
  }
  return { newestDay: isLate ? state.newestDay : newestDay, histories };
}

/** Groups transfers by the history whose link is nearest. Those that are near none come under `undefined`. */
function placeOnLinks(histories: HistoryState[], timeline: Transfer[]): Map<HistoryState | undefined, Transfer[]> {
  let link = histories.find(({ current }) => current)?.link ?? { bandwidthMbps: null, rttMs: null, bufferBytes: null };
  return groupBy(timeline, ({ record }) => {
    link = updatedLink(link, record);
    const features = linkFeatures(link);
    const gapTo = ({ linkRanges }: HistoryState) =>
      Math.hypot(...linkRanges.map(([low, high], axis) => gapOutside(low, high, features[axis] ?? 0)));
    const nearest = minBy(histories, gapTo);
    return nearest && gapTo(nearest) < SMALLEST_GAP ? nearest : undefined;
  });
}

const gapOutside = (low: number, high: number, value: number): number => Math.max(0, low - value, value - high);
