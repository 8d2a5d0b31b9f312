import * as Plot from '@observablehq/plot';
import type { Setting } from '../../../../logs/record.js';
import { clamp } from '../../../../offline/statistics.js';
import { coordinate, settingKey, settingsOf } from '../../../../offline/surface/grid.js';
import { withinLimits } from '../../../../online/limits.js';
import { figure, knobs, many, rate } from '../../wording.js';
import { type Chart, key } from '../figure.js';
import type { Landscape, NamedSurface } from '../surface.js';
import { colourSteps } from './colour-steps.js';
import { evenly, knobScale, spanOf, valueAt } from './knob-axis.js';

const HEIGHT = { wide: 470, narrow: 320 };
const SAMPLES = 72;
/** In coordinates, so that the outermost knots lie inside the colour. */
const MARGIN = 0.25;
const AT = { x: ({ cc }: Setting) => coordinate('cc', cc), y: ({ p }: Setting) => coordinate('p', p) };

/** A surface over cc and p at one pp. Only the range that was tried is coloured. */
export function heatMap(landscape: Landscape, surface: NamedSurface, pp: number): Chart {
  const { cluster, limits } = landscape;
  const { knots, ppKnown } = cluster;
  const { optimum } = surface;
  const measured = landscape.measured.filter((knot) => knot.pp === pp);
  const region = landscape.samplingRegion.filter((knot) => knot.pp === pp);
  const cells = settingsOf({ ...knots, pp: [pp] });
  const barred = cells.filter((cell) => settingKey(withinLimits(cell, { ...limits, pinned: {} })) !== settingKey(cell));
  // The scale is that of the whole surface, so that its values of pp can be compared.
  const colours = colourSteps(Math.max(...surface.mbpsOn(knots)));
  const height = innerWidth < 640 ? HEIGHT.narrow : HEIGHT.wide;
  const transfersAt = (setting: Setting) =>
    measured.find((knot) => settingKey(knot) === settingKey(setting))?.transfers ?? 0;
  const describe = (setting: Setting) => {
    const { mbps, lowMbps, highMbps } = surface.predict(setting);
    const name = knobs({ ...setting, pp: ppKnown ? setting.pp : null });
    const evidence = transfersAt(setting) > 0 ? many(transfersAt(setting), 'transfer') : 'not measured';
    return `${name}\n${rate(mbps)} (${figure(lowMbps)} to ${figure(highMbps)})\n${evidence}`;
  };
  const axis = (knob: 'cc' | 'p', pixels: number) => {
    const values = [optimum[knob], ...knots[knob]];
    return knobScale(knob, spanOf(knob, values, MARGIN), values, pixels);
  };
  const ringed = (data: Setting[], options: Plot.DotOptions) => [
    Plot.dot(data, { ...AT, ...options, stroke: '#000', strokeOpacity: 0.6, strokeWidth: 3.5 }),
    Plot.dot(data, { ...AT, ...options, stroke: '#fff', strokeWidth: 1.5 }),
  ];
  return {
    title: `Throughput by cc and p${ppKnown ? `, at pp ${pp}` : ''}`,
    height,
    legend: [
      colours.legend,
      key('star', `Best${optimum.pp === pp ? '' : `, but at pp ${optimum.pp}`}`),
      key('measured', 'Measured (larger: more often)'),
      region.length > 0 && key('region', 'Sampling region'),
      barred.length > 0 && key('barred', 'Over the limits'),
    ],
    plot: (width) => ({
      marginTop: 8,
      marginRight: 4,
      marginLeft: 44,
      x: axis('cc', width - 48),
      y: axis('p', height - 48),
      color: colours.scale,
      r: { domain: [0, Math.max(4, ...measured.map(({ transfers }) => transfers))], range: [1.5, 5] },
      marks: [
        Plot.frame({ fill: 'var(--well)' }),
        contours(landscape, surface, pp, colours.thresholds),
        ringed(region, { symbol: 'square', r: 9 }),
        Plot.dot(barred, { ...AT, symbol: 'times', r: 8, stroke: '#fff', strokeOpacity: 0.6, strokeWidth: 3 }),
        Plot.dot(barred, { ...AT, symbol: 'times', r: 8, stroke: '#000', strokeWidth: 1.25 }),
        Plot.dot(measured, { ...AT, r: 'transfers', fill: '#fff', stroke: '#000', strokeWidth: 0.8 }),
        Plot.dot([optimum], {
          ...AT,
          ...{ symbol: 'star', r: 9, stroke: '#000', strokeWidth: 1.2, ariaLabel: () => 'best' },
          fill: optimum.pp === pp ? 'var(--star)' : 'none',
        }),
        Plot.tip([...cells, { ...optimum, pp }], Plot.pointer({ ...AT, title: describe })),
      ],
    }),
    numbers: () => ({
      columns: ['cc', 'p', 'Mbps', 'Transfers', 'Sampling region'],
      rows: cells.map((cell) => [
        ...[cell.cc, cell.p, figure(surface.predict(cell).mbps), transfersAt(cell)],
        region.some((knot) => settingKey(knot) === settingKey(cell)) ? 'yes' : '',
      ]),
    }),
  };
}

function contours({ cluster: { knots } }: Landscape, surface: NamedSurface, pp: number, thresholds: number[]) {
  const [[x1, x2], [y1, y2]] = [spanOf('cc', knots.cc, MARGIN), spanOf('p', knots.p, MARGIN)];
  const along = (knob: 'cc' | 'p', from: number, to: number) =>
    evenly(from, to, SAMPLES).map((position) => valueAt(knob, clamp(position, from + MARGIN, to - MARGIN)));
  const grid = surface.mbpsOn({ cc: along('cc', x1, x2), p: along('p', y1, y2), pp: [pp] });
  // Plot reads rows of x, where the grid has rows of p.
  const values = grid.map((_, index) => grid[(index % SAMPLES) * SAMPLES + Math.floor(index / SAMPLES)]);
  const extent = { x1, x2, y1, y2, width: SAMPLES, height: SAMPLES };
  return Plot.contour(values, { ...extent, value: Plot.identity, fill: 'value', thresholds, pixelSize: 2 });
}
