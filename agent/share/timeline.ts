import type { Schedule } from '../../online/share/schedule.js';

/** A stretch of time in which no share changes, whether planned or carried out. */
export interface Period {
  start: number;
  end: number;
  rates: Map<string, number>;
}

export interface Step {
  start: number;
  end: number;
  mbps: number;
}

export const plannedPeriods = ({ spans, slotSeconds }: Schedule): Period[] =>
  spans.map(({ startSeconds: start, count, rates }) => ({
    start,
    end: start + count * slotSeconds,
    rates: new Map(Object.entries(rates)),
  }));

/** One request's rate, with a step only where it changes. */
export function stepsOf(id: string, periods: Period[]): Step[] {
  const steps: Step[] = [];
  for (const { start, end, rates } of periods) {
    const [mbps, last] = [rates.get(id), steps.at(-1)];
    if (mbps === undefined) continue;
    if (last && Math.abs(last.mbps - mbps) <= 1e-6 * mbps) last.end = end;
    else steps.push({ start, end, mbps });
  }
  return steps;
}

export function meanMbps(steps: Step[]): number {
  const seconds = (steps.at(-1)?.end ?? 0) - (steps[0]?.start ?? 0);
  return steps.reduce((megabits, { start, end, mbps }) => megabits + mbps * (end - start), 0) / seconds || 0;
}
