import * as Plot from '@observablehq/plot';
import type { LoadForecast } from '../../model.js';
import { moment } from '../../wording.js';
import { type Chart, key } from '../figure.js';

export function loadForecast({ isOld, points: series }: LoadForecast): Chart {
  const points = series.map(([x, y, low, high, earned]) => ({ x, y, low, high, earned }));
  const earned = points.filter((point) => point.earned);
  const use =
    earned.length === 0
      ? 'It is no better a guide than the usual load, so copies do not start from it.'
      : 'Copies start from it where the line is solid.';
  const describe = ({ x, y, low, high }: (typeof points)[number]) => `${moment(x)}\n${y}% of usual (${low} to ${high})`;
  const top = Math.max(120, ...points.map(({ high }) => 1.05 * high));
  return {
    title: 'Forecast, in UTC',
    caption: `The best setting over ${isOld ? 'the two days after the last transfer' : 'the next two days'}. ${use}`,
    height: 230,
    legend: [key('line', 'Forecast'), key('band', '95% of transfers')],
    plot: (width) => ({
      x: { type: 'utc', ticks: width / 110, tickFormat: '%H:%M\n%b %-d', label: null },
      y: { domain: [0, top], grid: true, ticks: 5, label: '% of usual throughput', labelArrow: 'none' },
      marks: [
        Plot.areaY(points, { x: 'x', y1: 'low', y2: 'high', fill: 'var(--band)' }),
        Plot.ruleY([100], { stroke: 'var(--quiet)', strokeDasharray: '4 3' }),
        Plot.line(points, { x: 'x', y: 'y', stroke: 'var(--line)', strokeDasharray: '1 4' }),
        Plot.line(points, {
          x: 'x',
          y: (one) => (one.earned ? one.y : Number.NaN),
          stroke: 'var(--line)',
          strokeWidth: 2,
        }),
        Plot.tip(points, Plot.pointerX({ x: 'x', y: 'y', title: describe })),
      ],
    }),
    numbers: () => ({
      columns: ['When', 'Forecast, %', 'Low', 'High', 'Used'],
      rows: points.map(({ x, y, low, high, earned }) => [moment(x), y, low, high, earned ? 'yes' : 'no']),
    }),
  };
}
