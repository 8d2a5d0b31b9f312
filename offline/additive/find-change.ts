import { type DraftCluster, type Sample, timelineOf } from '../draft-cluster.js';
import { sumOf } from '../statistics.js';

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
/** In pairs of records, one on each side, that share a setting. */
const MIN_PAIRS = 16;
/** Counts as two records, for two sweeps with no repeats to measure the noise by. */
const ASSUMED_VARIANCE = 0.25 ** 2;

/** The first sample since a lasting change in what the path achieves, if there was one. */
export function findChange(drafts: DraftCluster[]): Sample | null {
  const timeline = timelineOf(drafts);
  const cut = bestCut(timeline, cellsOf(drafts));
  if (!cut || cut.pairs < MIN_PAIRS) return null;
  const after = timeline.slice(cut.index);
  const [lastBefore, first] = [timeline[cut.index - 1], after[0]];
  if (!lastBefore || !first || after.length < MIN_RECORDS) return null;
  // The last few are not trusted to date it, and a sweep after a pause shows a change without having to last.
  const lasted = (after[Math.floor(0.9 * after.length)]?.day ?? 0) - first.day >= MIN_DAYS;
  const isNewSweep = first.day - lastBefore.day >= MIN_DAYS && cut.sharedCells >= Math.max(MIN_RECORDS, cut.cells / 2);
  const isLarge = cut.change >= Math.max(MIN_CHANGE, MIN_CHANGE_IN_NOISE * cut.noise);
  return isLarge && (lasted || isNewSweep) ? first : null;
}

/** The samples at one knot of one cluster, and those of them that lie before the cut. */
interface Cell {
  count: number;
  sum: number;
  squares: number;
  countBefore: number;
  sumBefore: number;
}

/** Indexed by the samples' order. */
function cellsOf(drafts: DraftCluster[]): Cell[] {
  const last = Math.max(...drafts.map(({ samples }) => samples.at(-1)?.order ?? 0), 0);
  const cellOfOrder = new Array<Cell>(last + 1);
  for (const { samples, prior } of drafts) {
    const cells = prior.map(() => ({ count: 0, sum: 0, squares: 0, countBefore: 0, sumBefore: 0 }));
    for (const { knot, order, logMbps } of samples) {
      const cell = cells[knot] as Cell;
      cell.count += 1;
      cell.sum += logMbps;
      cell.squares += logMbps ** 2;
      cellOfOrder[order] = cell;
    }
  }
  return cellOfOrder;
}

/** Moving the cut past a sample changes only that sample's cell, so one pass tries every cut. */
function bestCut(timeline: Sample[], cellOfOrder: Cell[]) {
  const cells = [...new Set(cellOfOrder)].filter(Boolean);
  const squares = sumOf(cells, ({ count, sum, squares }) => squares - sum ** 2 / count);
  const varianceLeft = (explained: number, sharedCells: number) =>
    (Math.max(0, squares - explained) + 2 * ASSUMED_VARIANCE) / (timeline.length - cells.length - sharedCells + 2);
  const byChance = varianceLeft(0, 0) / 2;

  const now = { index: 0, explained: 0, weight: 0, sharedCells: 0 };
  const count = (cell: Cell, sign: number) => {
    const countAfter = cell.count - cell.countBefore;
    if (cell.countBefore === 0 || countAfter === 0) return;
    const weight = (cell.countBefore * countAfter) / cell.count;
    now.explained +=
      sign * weight * (cell.sumBefore / cell.countBefore - (cell.sum - cell.sumBefore) / countAfter) ** 2;
    now.weight += sign * weight;
    now.sharedCells += sign;
  };
  const merit = ({ explained, sharedCells }: typeof now) => explained - byChance * sharedCells;
  let best = { ...now };
  for (const { order, logMbps } of timeline) {
    const cell = cellOfOrder[order] as Cell;
    count(cell, -1);
    cell.countBefore += 1;
    cell.sumBefore += logMbps;
    count(cell, 1);
    now.index += 1;
    if (merit(now) > merit(best)) best = { ...now };
  }
  const { index, explained, weight, sharedCells } = best;
  if (sharedCells === 0) return null;
  const variance = varianceLeft(explained, sharedCells);
  const change = Math.sqrt(Math.max(0, explained - sharedCells * variance) / weight);
  return { index, change, noise: Math.sqrt(variance), pairs: 2 * weight, sharedCells, cells: cells.length };
}
