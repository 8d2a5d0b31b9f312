import { type Schedule, type ShareProblem, schedule } from '../../online/share/schedule.js';

/** Runs in a worker. */
export default function share(problem: ShareProblem): Promise<Schedule> {
  return schedule(problem);
}
