import { answerOf } from '../../online/share/answer.js';
import type { ShareProblem } from '../../online/share/schedule.js';
import { formatSchedule } from '../share/share-table.js';
import { solveShare } from '../share/solve-share.js';
import { type Period, plannedPeriods } from '../share/timeline.js';
import { type GlobalOptions, print } from './output.js';
import { openProgress } from './progress.js';

/** `share` without `--execute`. It gives the rates that it printed. */
export async function scheduleAndReport(
  problem: ShareProblem,
  options: GlobalOptions & Pick<ShareProblem, 'slots' | 'compact'> & { timeLimit: number },
): Promise<Period[]> {
  const compact = options.compact || !options.json;
  const display = openProgress();
  const ticker = setInterval(() => display.show('Working out the shares'), 500);
  const schedule = await solveShare({ ...problem, slots: options.slots, compact }, options.timeLimit).finally(() => {
    clearInterval(ticker);
    display.clear();
  });
  print(options, answerOf(schedule, compact), () => formatSchedule(schedule, problem.requests));
  return plannedPeriods(schedule);
}
