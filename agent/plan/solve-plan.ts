import { clamp } from '../../offline/statistics.js';
import { greedyPlan, type Plan, type PlanRequest } from '../../online/plan/plan.js';
import { OutOfTime, openSolver } from '../network/solver.js';
import plan, { type PlanJob } from './plan-job.js';

/** The search is asked to stop this long before its worker is stopped, to hand the plan over. */
const HANDOVER = { seconds: 0.25, secondsPerFile: 2e-5 };

/** Nor is a worker stopped while it may still be at the greedy plan, which would only have to be made again. */
const GREEDY = { secondsPerFile: 1e-4, secondsPerLink: 5e-4 };

const WORKER_START_SECONDS = 0.5;
/** Copying a larger plan out of a worker costs more time and memory than finding it. */
const MOST_FILES_COPIED = 20_000;

/** As in the paper, it grows with the number of files. A search that closes its gap ends sooner. */
export const defaultTimeLimit = ({ files: { length } }: PlanRequest): number =>
  4.5 + clamp((length - 200) / 160, 0, 4.5) + Math.min(15.5, length / 4000);

/** Plans in a worker. If not even the greedy plan is ready in time, that is finished all the same. */
export async function solvePlan(job: PlanJob, signal?: AbortSignal): Promise<Plan> {
  const { network, request, timeLimitSeconds: seconds } = job;
  if (seconds === 0) return greedyPlan(network, request);
  const handover = HANDOVER.seconds + HANDOVER.secondsPerFile * request.files.length;
  const timeLimitSeconds = Math.max(seconds / 2, seconds - handover);
  // A worker would spend so short a time on starting.
  if (seconds < WORKER_START_SECONDS + 2 * handover) return plan(job);
  if (request.files.length > MOST_FILES_COPIED && !signal) return plan({ ...job, timeLimitSeconds });
  const greedySeconds = GREEDY.secondsPerFile * request.files.length + GREEDY.secondsPerLink * network.links.length;
  const solver = openSolver<PlanJob, Plan>('plan-job', import.meta.url);
  try {
    return await solver.solve(
      { network, request, timeLimitSeconds, askedAt: Date.now() },
      { seconds: Math.max(seconds, greedySeconds), signal },
    );
  } catch (error) {
    if (error instanceof OutOfTime) return greedyPlan(network, request);
    throw error;
  } finally {
    await solver.close();
  }
}
