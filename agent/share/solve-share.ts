import type { Schedule, ShareProblem } from '../../online/share/schedule.js';
import { OutOfTime, openSolver } from '../network/solver.js';

export async function solveShare(problem: ShareProblem, seconds: number): Promise<Schedule> {
  const solver = openSolver<ShareProblem, Schedule>('share-job', import.meta.url);
  try {
    return await solver.solve(problem, { seconds });
  } catch (error) {
    if (error instanceof OutOfTime) error.message += '. Raise --time-limit, or try --slots or --routing fixed';
    throw error;
  } finally {
    await solver.close();
  }
}
