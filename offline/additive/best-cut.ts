import type { DraftCluster, Sample } from '../draft-cluster.js';
import { sumOf } from '../statistics.js';

/** With fewer repeats of a setting on one side of a cut, they cannot show the noise. */
const MIN_REPEATS = 10;

export interface Cut {
  /** How many samples lie before it. */
  index: number;
  /** In log throughput: the typical difference that it makes at a setting, and the noise on either side. */
  change: number;
  noise: number;
  /** How many pairs of samples, one on each side, share a setting, in effect. */
  pairs: number;
  /** How many settings were tried, and how many of them on both sides. */
  settings: number;
  sharedSettings: number;
}

/** The samples at one knot of one cluster, and those of them that lie before a cut. */
interface Cell {
  count: number;
  sum: number;
  squares: number;
  countBefore: number;
  sumBefore: number;
}

/** The moment that best separates what the same settings achieved before it and after it. */
export function bestCut(drafts: DraftCluster[], timeline: Sample[]): Cut | null {
  const { cells, cellOfOrder } = cellsOf(drafts, timeline);
  const squares = sumOf(cells, ({ count, sum, squares }) => squares - sum ** 2 / count);
  // Any setting with samples on both sides explains some of the squares by chance.
  const byChance = squares / Math.max(1, timeline.length - cells.length) / 2;
  const meritOf = (cell: Cell) => (isShared(cell) ? explainedBy(cell) - byChance : 0);
  // Moving the cut past a sample changes only that sample's cell, so one pass tries every cut.
  const move = ({ order, logMbps }: Sample, direction: number): number => {
    const cell = cellOfOrder[order] as Cell;
    const before = meritOf(cell);
    cell.countBefore += direction;
    cell.sumBefore += direction * logMbps;
    return meritOf(cell) - before;
  };
  let [index, merit, bestMerit] = [0, 0, 0];
  timeline.forEach((sample, passed) => {
    merit += move(sample, 1);
    if (merit > bestMerit) [index, bestMerit] = [passed + 1, merit];
  });
  for (const sample of timeline.slice(index)) move(sample, -1);

  const shared = cells.filter(isShared);
  if (shared.length === 0) return null;
  const [explained, weight] = [sumOf(shared, explainedBy), sumOf(shared, weightOf)];
  const repeats = timeline.length - cells.length - shared.length;
  const variance = repeats >= MIN_REPEATS ? Math.max(0, squares - explained) / repeats : roughnessOf(shared);
  const change = Math.sqrt(Math.max(0, explained - shared.length * variance) / weight);
  return {
    index,
    change,
    noise: Math.sqrt(variance),
    pairs: 2 * weight,
    settings: cells.length,
    sharedSettings: shared.length,
  };
}

/** The cells that have samples, in grid order. */
function cellsOf(drafts: DraftCluster[], timeline: Sample[]): { cells: Cell[]; cellOfOrder: Cell[] } {
  const cellOfOrder = new Array<Cell>((timeline.at(-1)?.order ?? 0) + 1);
  const cells = drafts.flatMap(({ samples, prior }) => {
    const grid = prior.map(() => ({ count: 0, sum: 0, squares: 0, countBefore: 0, sumBefore: 0 }));
    for (const { knot, order, logMbps } of samples) {
      const cell = grid[knot] as Cell;
      cell.count += 1;
      cell.sum += logMbps;
      cell.squares += logMbps ** 2;
      cellOfOrder[order] = cell;
    }
    return grid.filter(({ count }) => count > 0);
  });
  return { cells, cellOfOrder };
}

/** The variance of the noise, with no repeats to go by: a real change is much the same at neighbouring knots. */
function roughnessOf(cells: Cell[]): number {
  const steps = cells.slice(1).map((cell, index) => {
    const previous = cells[index] as Cell;
    return (differenceOf(cell) - differenceOf(previous)) ** 2 / (1 / weightOf(cell) + 1 / weightOf(previous));
  });
  return sumOf(steps, Number) / Math.max(1, steps.length);
}

const isShared = ({ count, countBefore }: Cell): boolean => countBefore > 0 && countBefore < count;

const differenceOf = ({ count, sum, countBefore, sumBefore }: Cell): number =>
  sumBefore / countBefore - (sum - sumBefore) / (count - countBefore);

const weightOf = ({ count, countBefore }: Cell): number => (countBefore * (count - countBefore)) / count;

const explainedBy = (cell: Cell): number => weightOf(cell) * differenceOf(cell) ** 2;
