import type { Network } from '../../online/network/network.js';
import { type Plan, type PlanRequest, planTransfers } from '../../online/plan/plan.js';

export interface PlanJob {
  network: Network;
  request: PlanRequest;
  timeLimitSeconds: number;
  /** As from `Date.now`. With it, the time that a worker took to start counts against the limit. */
  askedAt?: number;
}

/** What a worker runs. */
export default function plan(job: PlanJob, onDraft?: (plan: Plan) => void): Promise<Plan> {
  const { network, request, askedAt = Date.now() } = job;
  const timeLimitSeconds = job.timeLimitSeconds - (Date.now() - askedAt) / 1000;
  return planTransfers(network, request, { timeLimitSeconds, now: () => performance.now(), onDraft });
}
