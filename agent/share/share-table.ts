import { describeLink } from '../../online/network/network.js';
import type { ShareRequest } from '../../online/share/requests.js';
import type { Schedule } from '../../online/share/schedule.js';
import { counted, describeBytes } from '../../online/wording.js';
import { aligned, describeSeconds, figure } from '../text/figures.js';
import { meanMbps, type Period, plannedPeriods, stepsOf } from './timeline.js';

/** Beyond these, the rates over time are left to the chart and the JSON. */
const MOST = { columns: 8, periods: 30 };

export function formatSchedule(schedule: Schedule, requests: ShareRequest[]): string {
  if (requests.length === 0) return 'There are no requests.';
  const periods = plannedPeriods(schedule);
  const rows = requests.map((request) => {
    const steps = stepsOf(request.id, periods);
    const finish = schedule.finishSeconds[request.id] ?? null;
    const [first] = steps;
    const course = first
      ? [describeSeconds(first.start), figure(first.mbps), figure(meanMbps(steps))]
      : ['-', '-', '-'];
    const end = finish === null ? 'later' : describeSeconds(finish);
    return [request.id, describeLink(request), describeBytes(request.bytes), ...course, end];
  });
  const table = aligned([['Request', 'Sites', 'Size', 'Starts', 'First Mbps', 'Mean Mbps', 'Done'], ...rows]);
  return [...table, '', ...ratesOverTime(periods, requests), summaryOf(schedule, periods)].join('\n');
}

function ratesOverTime(periods: Period[], requests: ShareRequest[]): string[] {
  if (periods.length === 0) return [];
  if (requests.length > MOST.columns || periods.length > MOST.periods)
    return ['--chart and --json give each rate over time.'];
  const rows = periods.map(({ start, end, rates }) => [
    `${figure(start, 6)} to ${figure(end, 6)} s`,
    ...requests.map(({ id }) => (rates.has(id) ? figure(rates.get(id) ?? 0) : '-')),
  ]);
  return [...aligned([['Mbps', ...requests.map(({ id }) => id)], ...rows]), ''];
}

function summaryOf({ spans, slotSeconds, finishSeconds }: Schedule, periods: Period[]): string {
  const slots = spans.reduce((all, { count }) => all + count, 0);
  const length = `${describeSeconds(periods.at(-1)?.end ?? 0)}: ${counted(slots, 'slot')} of ${slotSeconds} s.`;
  return Object.values(finishSeconds).includes(null) ? `These are the first ${length}` : `All done in ${length}`;
}
