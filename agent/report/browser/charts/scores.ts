import * as Plot from '@observablehq/plot';
import { minBy } from '../../../../offline/statistics.js';
import type { Score } from '../../model.js';
import { figure } from '../../wording.js';
import { type Chart, key } from '../figure.js';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact' });
const METHODS = [
  { method: 'k-means++', colour: 'var(--line)', symbol: 'circle', r: 3, dashes: undefined, filled: true },
  { method: 'UPGMA', colour: 'var(--ink)', symbol: 'square', r: 5, dashes: '4 3', filled: false },
] as const;

/** The Calinski–Harabasz index of each number of clusters, by each method. */
export function scores(all: Score[], subject: string, kept: number): Chart {
  const best = minBy(all, ({ score }) => -score)?.k ?? kept;
  const ks = [...new Set(all.map(({ k }) => k))];
  const outcome = kept < best ? `Merging the close and the small leaves ${kept}.` : `The analysis has ${kept}.`;
  const describe = ({ method, k, score }: Score) => `${method}, k = ${k}\nCH ${figure(score)}`;
  return {
    title: `CH scores of ${subject}`,
    caption: `The Calinski–Harabasz index is highest at k = ${best}. ${kept === best ? '' : outcome}`,
    height: 220,
    legend: [key('dot', 'k-means++'), key('square', 'UPGMA')],
    plot: () => ({
      x: { type: 'point', domain: ks, label: 'Number of clusters, k' },
      y: {
        zero: true,
        nice: true,
        grid: true,
        ticks: 4,
        tickFormat: (score) => COMPACT.format(score),
        label: 'CH',
        labelArrow: 'none',
      },
      marks: [
        METHODS.map(({ method, colour, symbol, r, dashes, filled }) => {
          const own = all.filter((score) => score.method === method);
          return [
            Plot.line(own, { x: 'k', y: 'score', stroke: colour, strokeWidth: 1.2, strokeDasharray: dashes }),
            Plot.dot(own, {
              x: 'k',
              y: 'score',
              symbol,
              r,
              stroke: colour,
              strokeWidth: 1.2,
              fill: filled ? colour : 'none',
            }),
          ];
        }),
        Plot.tip(all, Plot.pointer({ x: 'k', y: 'score', title: describe })),
      ],
    }),
    numbers: () => ({
      columns: ['k', 'Method', 'CH'],
      rows: all.map(({ k, method, score }) => [k, method, figure(score)]),
    }),
  };
}
