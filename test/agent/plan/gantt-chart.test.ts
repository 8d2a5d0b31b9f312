import { expect, it } from 'vitest';
import { ganttChart } from '../../../agent/plan/gantt-chart.js';

const chartOf = (hops, makespanSeconds) => ganttChart({ hops, makespanSeconds, lowerBoundSeconds: makespanSeconds });

it('keeps names as text', () => {
  const chart = chartOf([{ file: '<script>', from: 'A&B', to: 'D', start: 0, end: 1 }], 1);
  expect(chart).toContain('&#60;script&#62;');
  expect(chart).not.toMatch(/<script|A&B/);
});

it('shades hops that are too short to draw, and stays small', () => {
  const hops = Array.from({ length: 50_000 }, (_, at) => ({
    file: `f${at}`,
    from: 'A',
    to: 'D',
    start: at,
    end: at + 1,
  }));
  const chart = chartOf(hops, 100_000);
  expect(chart).toContain('d="M0 8h450"');
  expect(chart).toContain('>50%<');
  expect(chart.length).toBeLessThan(10_000);
});

it('draws a plan with nothing to move', () => {
  expect(chartOf([], 0)).not.toMatch(/NaN|Infinity/);
});

it('labels a bar with the end of a name that is too long for it', () => {
  const chart = chartOf([{ file: `${'store/'.repeat(30)}run7.root`, from: 'A', to: 'D', start: 0, end: 1 }], 10);
  expect(chart).toContain('>…e/run7.root</text>');
});
