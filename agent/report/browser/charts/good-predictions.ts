import * as Plot from '@observablehq/plot';
import type { Score } from '../../../../online/eta/backtest/summary.js';
import { OWN_MODEL } from '../../../../online/eta/names.js';
import { modelName, percent } from '../../wording.js';
import { type Chart, key } from '../figure.js';

/** Beyond it, any guess that is low enough is good. */
const WIDEST = 0.5;
const LABEL_GAP = 0.048;

/** FoGP against the threshold, a line for each model, named at its end. */
export function goodPredictions(scores: Score[], when: string): Chart {
  const lines = scores.map((score) => ({
    score,
    points: score.fogp
      .filter(({ threshold }) => threshold <= WIDEST)
      .map((point) => ({ ...point, name: modelName(score) })),
    colour: score.model === OWN_MODEL ? 'var(--line)' : 'var(--quiet)',
  }));
  const heights = spaced(lines.map(({ points }) => points.at(-1)?.fraction ?? 0));
  const all = lines.flatMap(({ points }) => points);
  const describe = ({ name, threshold, fraction }: (typeof all)[number]) =>
    `${name}\n${percent(fraction)} within ${percent(threshold)}`;
  const hasBound = scores.some(({ seesFuture }) => seesFuture);
  return {
    title: `FoGP ${when}`,
    caption: 'The fraction of good predictions: those within a threshold of the true time.',
    height: 360,
    legend: [
      key('line', 'xfertune'),
      key('rival', 'Another model'),
      hasBound && key('bound', 'A bound, which sees the future'),
    ],
    plot: () => ({
      marginRight: 72,
      x: { domain: [0, WIDEST], ticks: 5, tickFormat: percent, grid: true, label: 'Threshold', labelArrow: 'none' },
      y: { domain: [0, 1], ticks: 5, tickFormat: percent, grid: true, label: 'FoGP', labelArrow: 'none' },
      marks: [
        lines.map(({ score, points, colour }, at) => [
          Plot.line(points, {
            x: 'threshold',
            y: 'fraction',
            stroke: colour,
            strokeWidth: score.model === OWN_MODEL ? 2.5 : 1.2,
            strokeDasharray: score.seesFuture ? '4 3' : undefined,
          }),
          Plot.text([[WIDEST, heights[at]]], {
            text: () => modelName(score),
            fill: colour,
            textAnchor: 'start',
            dx: 6,
          }),
        ]),
        Plot.tip(all, Plot.pointer({ x: 'threshold', y: 'fraction', title: describe })),
      ],
    }),
    numbers: () => ({
      columns: ['Threshold', ...scores.map(modelName)],
      rows: (scores[0]?.fogp ?? []).map(({ threshold }, at) => [
        percent(threshold),
        ...scores.map(({ fogp }) => fogp[at]?.fraction.toFixed(3) ?? ''),
      ]),
    }),
  };
}

/** Moves labels down until none covers another, keeping their order and leaving room for those below. */
function spaced(heights: number[]): number[] {
  const order = [...heights.keys()].sort((a, b) => (heights[b] ?? 0) - (heights[a] ?? 0));
  const moved = [...heights];
  let above = Number.POSITIVE_INFINITY;
  for (const [rank, at] of order.entries()) {
    above = Math.max(Math.min(heights[at] ?? 0, above - LABEL_GAP), (order.length - 1 - rank) * LABEL_GAP);
    moved[at] = above;
  }
  return moved;
}
