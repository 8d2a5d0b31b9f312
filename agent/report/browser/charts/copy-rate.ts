import * as Plot from '@observablehq/plot';
import { toMbps } from '../../../../logs/record.js';
import type { Trace } from '../../../copy/trace/trace.js';
import { figure, knobs, rate } from '../../wording.js';
import { type Chart, key } from '../figure.js';

const MOST_STEPS = 100;
/** Bytes arrive in bursts, so a shorter step shows only noise. A very short copy has to do with less. */
const STEP = { seconds: 1, ofCopy: 1 / 12 };
const PIXELS_PER_NUMBER = 22;

/** The rate of a copy, with a numbered mark at each decision. */
export function copyRate({ marks, seconds, decisions }: Trace, numberOf: (index: number) => number): Chart {
  const [unit, unitName] = seconds > 3 * 3600 ? [3600, 'Hours'] : seconds > 300 ? [60, 'Minutes'] : [1, 'Seconds'];
  const steps = stepsOf(marks, Math.max(seconds / MOST_STEPS, Math.min(STEP.seconds, seconds * STEP.ofCopy)));
  const corners = steps.flatMap(({ from, to, mbps }) => [from, to].map((at) => ({ x: at / unit, mbps })));
  const flags = decisions.map((decision, index) => ({
    ...decision,
    x: decision.atSeconds / unit,
    number: numberOf(index),
  }));
  const describe = ({ from, to, mbps }: (typeof steps)[number]) => {
    const latest = flags.findLast(({ atSeconds }) => atSeconds <= (from + to) / 2);
    return `${rate(mbps)}${latest ? `\nafter decision ${latest.number}: ${knobs(latest)}` : ''}`;
  };
  return {
    title: 'Throughput and decisions',
    height: 260,
    legend: [key('line', 'Throughput'), key('dashed', 'Decision')],
    plot(width) {
      const gap = (PIXELS_PER_NUMBER * seconds) / (width - 64);
      const numbered: typeof flags = [];
      for (const flag of flags) if (flag.atSeconds >= (numbered.at(-1)?.atSeconds ?? -gap) + gap) numbered.push(flag);
      const top = { x: 'x', frameAnchor: 'top', dy: -10 } as const;
      return {
        marginTop: 44,
        x: {
          domain: [0, seconds / unit],
          ticks: width / 80,
          label: unitName,
          labelAnchor: 'center',
          labelArrow: 'none',
        },
        y: { zero: true, nice: true, grid: true, ticks: 5, label: 'Mbps', labelArrow: 'none' },
        marks: [
          Plot.areaY(corners, { x: 'x', y1: 0, y2: 'mbps', fill: 'var(--band)', fillOpacity: 0.6 }),
          Plot.ruleX(flags, { x: 'x', stroke: 'var(--star)', strokeWidth: 1.5, strokeDasharray: '4 3' }),
          Plot.lineY(corners, { x: 'x', y: 'mbps', stroke: 'var(--line)', strokeWidth: 2 }),
          Plot.dot(numbered, { ...top, r: 10, fill: 'var(--star)' }),
          Plot.text(numbered, {
            ...top,
            text: 'number',
            lineAnchor: 'middle',
            fill: '#000',
            fontWeight: 600,
            fontSize: 11,
          }),
          Plot.tip(steps, Plot.pointerX({ x: ({ from, to }) => (from + to) / 2 / unit, y: 'mbps', title: describe })),
        ],
      };
    },
    numbers: () => ({
      columns: ['From, s', 'To, s', 'Mbps'],
      rows: steps.map(({ from, to, mbps }) => [from.toFixed(1), to.toFixed(1), figure(mbps)]),
    }),
  };
}

/** The mean rate over stretches of at least `shortest` seconds. The last takes in what is left over. */
function stepsOf(marks: Trace['marks'], shortest: number): { from: number; to: number; mbps: number }[] {
  const [end = 0] = marks.at(-1) ?? [];
  const steps = [];
  let [from, before] = [0, 0];
  for (const [to, bytes] of marks) {
    if (to <= from || (to < end && Math.min(to - from, 2 * (end - to)) < 0.9 * shortest)) continue;
    steps.push({ from, to, mbps: toMbps(bytes - before, to - from) });
    [from, before] = [to, bytes];
  }
  return steps;
}
