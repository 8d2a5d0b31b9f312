import * as Plot from '@observablehq/plot';
import type { LoadPoint, LoadSeries } from '../../model.js';
import { DAY_MS, day, many, moment } from '../../wording.js';
import { type Chart, key } from '../figure.js';

export function loadOverTime({ overTime, dated, bySetting }: LoadSeries): Chart {
  const usual = bySetting ? 'what its own setting and file size usually achieve' : 'the median of the path';
  const [from = 0, to = 0] = [overTime[0]?.[0], overTime.at(-1)?.[0]];
  const isBrief = to - from < DAY_MS;
  const timeOfDay = (time: Date) => time.toISOString().slice(11, to - from < 600_000 ? 19 : 16);
  const x: Plot.ScaleOptions = dated
    ? { type: 'utc', label: isBrief ? day(from) : null, tickFormat: isBrief ? timeOfDay : undefined }
    : { label: 'Transfer, in the order of the log' };
  return {
    title: dated ? 'Over time, in UTC' : 'Through the log',
    caption: `Each transfer against ${usual}. Lower means ${bySetting ? 'heavier load' : 'load, smaller files or a worse setting'}.`,
    ...loadChart(overTime, x, (at) => (dated ? moment(at) : `Transfer ${at}`)),
  };
}

export const loadByHour = ({ byHour }: LoadSeries): Chart => ({
  title: 'By hour of the day',
  caption: 'The same transfers, by the hour in which they started. The highest hours are the quietest.',
  ...loadChart(byHour, { domain: [0, 23], ticks: [0, 6, 12, 18], label: 'Hour, UTC' }, (hour) => `${hour}:00 UTC`),
});

function loadChart(series: LoadPoint[], scale: Plot.ScaleOptions, when: (at: number) => string): Omit<Chart, 'title'> {
  const points = series.map(([x, y, low, high, transfers]) => ({ x, y, low, high, transfers }));
  const describe = ({ x, y, low, high, transfers }: (typeof points)[number]) =>
    `${when(x)}\n${y}% of usual (${low} to ${high})\n${many(transfers, 'transfer')}`;
  // One freak transfer must not flatten the rest.
  const highs = points.map(({ high }) => high).sort((a, b) => a - b);
  const top = Math.max(120, 1.1 * (highs[Math.floor(0.95 * highs.length)] ?? 0));
  return {
    height: 230,
    legend: [key('dot', 'Median'), key('band', 'Middle 80% of transfers')],
    plot: (width) => ({
      x: { inset: 8, ticks: width / 110, labelAnchor: 'center', labelArrow: 'none', ...scale },
      y: { domain: [0, top], clamp: true, grid: true, ticks: 5, label: '% of usual throughput', labelArrow: 'none' },
      marks: [
        Plot.ruleY([100], { stroke: 'var(--quiet)', strokeDasharray: '4 3' }),
        Plot.ruleX(points, {
          x: 'x',
          y1: 'low',
          y2: 'high',
          stroke: 'var(--band)',
          strokeWidth: Math.min(8, width / 110),
        }),
        Plot.dot(points, { x: 'x', y: 'y', r: width < 500 ? 2 : 2.6, fill: 'var(--line)' }),
        Plot.tip(points, Plot.pointerX({ x: 'x', y: 'y', title: describe })),
      ],
    }),
    numbers: () => ({
      columns: ['When', 'Median, %', 'Low', 'High', 'Transfers'],
      rows: series.map(([at, ...figures]) => [when(at), ...figures]),
    }),
  };
}
