import * as Plot from '@observablehq/plot';
import type { Setting } from '../../../../logs/record.js';
import { coordinate, KNOBS, type Knob } from '../../../../offline/surface/grid.js';
import { figure, rate } from '../../wording.js';
import type { Chart } from '../figure.js';
import type { Landscape, NamedSurface } from '../surface.js';
import { evenly, knobScale, spanOf, valueAt } from './knob-axis.js';

const SAMPLES = 48;

/** Throughput along one knob with its band, while the other two stay at the optimum. */
export function slice({ cluster, measured, surfaces }: Landscape, surface: NamedSurface, knob: Knob): Chart {
  const { optimum, predict } = surface;
  const others = KNOBS.filter((other) => other !== knob && (other !== 'pp' || cluster.ppKnown));
  const values = [...new Set([optimum[knob], ...cluster.knots[knob]])];
  const at = (value: number) => ({ ...optimum, [knob]: value, ...predict({ ...optimum, [knob]: value }) });
  const x = (setting: Setting) => coordinate(knob, setting[knob]);
  const steps = values.toSorted((a, b) => a - b).map(at);
  // The means are of all loads together.
  const means = surface === surfaces[0] ? measured.filter((knot) => others.every((k) => knot[k] === optimum[k])) : [];
  const describe = (step: (typeof steps)[number]) =>
    `${knob} ${step[knob]}\n${rate(step.mbps)} (${figure(step.lowMbps)} to ${figure(step.highMbps)})`;
  return {
    title: `Along ${knob}, at ${others.map((other) => `${other} ${optimum[other]}`).join(' and ')}`,
    height: 150,
    plot(width) {
      const curve = [
        ...evenly(...spanOf(knob, values), SAMPLES).map((position) => at(valueAt(knob, position))),
        ...steps,
      ];
      curve.sort((a, b) => a[knob] - b[knob]);
      return {
        marginTop: 24,
        marginBottom: 34,
        x: { ...knobScale(knob, spanOf(knob, values, 0.1), values, width - 64), label: null },
        y: { zero: true, nice: true, grid: true, ticks: 3, label: 'Mbps', labelArrow: 'none' },
        marks: [
          Plot.areaY(curve, { x, y1: 'lowMbps', y2: 'highMbps', fill: 'var(--band)' }),
          Plot.lineY(curve, { x, y: 'mbps', stroke: 'var(--line)', strokeWidth: 2 }),
          Plot.dot(means, { x, y: 'mbps', r: 3, fill: 'var(--card)', stroke: 'var(--ink)', strokeWidth: 1.2 }),
          Plot.dot([at(optimum[knob])], {
            x,
            y: 'mbps',
            symbol: 'star',
            r: 6,
            fill: 'var(--star)',
            stroke: '#000',
            strokeWidth: 1,
          }),
          Plot.tip(steps, Plot.pointerX({ x, y: 'mbps', title: describe })),
        ],
      };
    },
    numbers: () => ({
      columns: [knob, 'Mbps', 'Low', 'High'],
      rows: steps.map((step) => [step[knob], ...[step.mbps, step.lowMbps, step.highMbps].map(figure)]),
    }),
  };
}
