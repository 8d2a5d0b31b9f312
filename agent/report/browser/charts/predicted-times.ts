import * as Plot from '@observablehq/plot';
import type { Point } from '../../../../online/eta/backtest/sample.js';
import { GOOD } from '../../../../online/eta/model.js';
import { figure, many } from '../../wording.js';
import { type Chart, key } from '../figure.js';

const TICKS = {
  '10 ms': 0.01,
  '0.1 s': 0.1,
  '1 s': 1,
  '3 s': 3,
  '10 s': 10,
  '30 s': 30,
  '2 min': 120,
  '10 min': 600,
  '1 h': 3600,
  '6 h': 21_600,
  '1 d': 86_400,
  '7 d': 604_800,
};
const LABELS = new Map(Object.entries(TICKS).map(([label, seconds]) => [seconds, label]));
const MARGIN = 1.3;

/** Each dot is a rule. One on the diagonal took just as long as was predicted before it began. */
export function predictedTimes(points: Point[]): Chart {
  const ends = [Math.min(...points.flat()) / MARGIN, Math.max(...points.flat()) * MARGIN] as const;
  const named = [...LABELS.keys()].filter((seconds) => seconds >= ends[0] && seconds <= ends[1]);
  const ticks = named.length >= 3 ? named : [ends[0] * MARGIN, Math.sqrt(ends[0] * ends[1]), ends[1] / MARGIN];
  const tickFormat = (seconds: number) => LABELS.get(seconds) ?? `${figure(seconds)} s`;
  // A log scale's own format leaves out the labels that it thinks too many.
  const axis = { text: tickFormat, labelArrow: 'none' } as const;
  const describe = ([actual, predicted]: Point) => `Took ${figure(actual)} s\nPredicted ${figure(predicted)} s`;
  const band = { x: (at: number) => at, y1: (at: number) => at * (1 - GOOD), y2: (at: number) => at * (1 + GOOD) };
  return {
    title: 'Predicted against actual',
    caption: `What xfertune said before the start, for ${many(points.length, 'rule')} spread over the backtest.`,
    height: 360,
    legend: [key('dot', 'A rule'), key('good', 'Within 10%')],
    plot: () => ({
      marginLeft: 56,
      x: { type: 'log', domain: ends },
      y: { type: 'log', domain: ends },
      marks: [
        [Plot.gridX(ticks), Plot.axisX(ticks, { ...axis, label: 'Actual time' })],
        [Plot.gridY(ticks), Plot.axisY(ticks, { ...axis, label: 'Predicted time' })],
        Plot.areaY(ends, { ...band, fill: 'var(--star)', fillOpacity: 0.5, clip: true }),
        Plot.dot(points, { r: 2, fill: 'var(--line)', fillOpacity: 0.6 }),
        Plot.tip(points, Plot.pointer({ title: describe })),
      ],
    }),
    numbers: () => ({ columns: ['Actual, s', 'Predicted, s'], rows: points.map((point) => point.map(figure)) }),
  };
}
