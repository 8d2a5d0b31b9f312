import type { Network } from '../../online/network/network.js';
import { type Plan, type PlanRequest, planTransfers } from '../../online/plan/plan.js';

export interface PlanJob {
  network: Network;
  request: PlanRequest;
  timeLimitSeconds: number;
}

/** What a worker runs. */
export default function plan({ network, request, timeLimitSeconds }: PlanJob, onDraft?: (plan: Plan) => void) {
  return planTransfers(network, request, { timeLimitSeconds, now: () => performance.now(), onDraft });
}
