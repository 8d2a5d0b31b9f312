import { greedyPlan, type Plan, type PlanRequest } from '../../online/plan/plan.js';
import { OutOfTime, openSolver } from '../network/solver.js';
import plan, { type PlanJob } from './plan-job.js';

/** The search is asked to stop this long before its worker is stopped, to start up and to hand the plan over. */
const HANDOVER = { seconds: 0.4, secondsPerFile: 2e-5 };

/** As in the paper, it grows in step with the number of files. */
export const defaultTimeLimit = ({ files }: PlanRequest): number => 4.5 + Math.min(20, files.length / 4000);

/** Plans in a worker. If not even the greedy plan is ready in time, that is finished all the same. */
export async function solvePlan(job: PlanJob, signal?: AbortSignal): Promise<Plan> {
  const { network, request, timeLimitSeconds: seconds } = job;
  if (seconds === 0) return greedyPlan(network, request);
  const handover = HANDOVER.seconds + HANDOVER.secondsPerFile * request.files.length;
  // A worker would spend so short a time on starting.
  if (seconds < 2 * handover) return plan(job);
  const solver = openSolver<PlanJob, Plan>('plan-job', import.meta.url);
  try {
    const timeLimitSeconds = Math.max(seconds / 2, seconds - handover);
    return await solver.solve({ network, request, timeLimitSeconds }, { seconds, signal });
  } catch (error) {
    if (error instanceof OutOfTime) return greedyPlan(network, request);
    throw error;
  } finally {
    await solver.close();
  }
}
