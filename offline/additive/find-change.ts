import { type DraftCluster, type Sample, timelineOf } from '../draft-cluster.js';
import { clamp } from '../statistics.js';
import { bestCut } from './best-cut.js';

/*
 * A path can change with nothing in its link facts to show it: a new disk, a firewall, a policer. Fading alone would
 * take months to follow. So a history is cut at the moment that best separates what the same settings achieved before
 * and after it, if the difference is too large and has lasted too long to be load.
 */
/** The typical difference in log throughput. It must also exceed the noise on either side by this factor. */
export const MIN_CHANGE = Math.LN2;
const MIN_CHANGE_IN_NOISE = 1.5;
const MIN_DAYS = 3;
const MIN_RECORDS = 20;
const MIN_PAIRS = 16;

/** The first sample since a lasting change in what the path achieves, if there was one. */
export function findChange(drafts: DraftCluster[]): Sample | null {
  const timeline = timelineOf(drafts);
  const cut = bestCut(drafts, timeline);
  if (!cut || cut.pairs < MIN_PAIRS) return null;
  const after = timeline.length - cut.index;
  if (after < MIN_RECORDS || cut.change < Math.max(MIN_CHANGE, MIN_CHANGE_IN_NOISE * cut.noise)) return null;

  // The cut may be a few samples out, and the last dates may be wrong.
  const margin = Math.ceil(after / 10);
  const dayAt = (index: number) => timeline[clamp(index, 0, timeline.length - 1)]?.day ?? 0;
  const near = Array.from({ length: 2 * margin }, (_, step) => cut.index - margin + step);
  const afterPause = near.findLast((index) => dayAt(index) - dayAt(index - 1) >= MIN_DAYS);
  const lasted = dayAt(timeline.length - margin) - dayAt(cut.index + margin) >= MIN_DAYS;
  if (lasted) return timeline[cut.index] ?? null;
  // A sweep after a pause shows a change without having to last.
  const isSweep = cut.sharedSettings >= Math.max(MIN_RECORDS, cut.settings / 2);
  return (isSweep && afterPause !== undefined && timeline[afterPause]) || null;
}
