import type { Network } from '../network/network.js';
import { greedy } from './greedy.js';
import { pose } from './pose.js';
import type { BusySeconds, File, Link, Problem, Schedule } from './problem.js';
import type { Hop, Plan, PlanRequest } from './request.js';
import { fastestRoutes } from './routing/route-tree.js';

export type { Hop, Plan, PlanRequest, RequestedFile } from './request.js';

/** A bound this close to the makespan differs from it by rounding alone. */
const ROUNDING = 1e-9;

export interface PlanOptions {
  /** The greedy plan is always finished, even if that takes longer. */
  timeLimitSeconds: number;
  /** Milliseconds, as from `performance.now`. */
  now: () => number;
  /** For how long from time 0 a link is already taken. */
  busySeconds?: BusySeconds;
  /** Gets the greedy plan, and now and then a better one. */
  onDraft?: (plan: Plan) => void;
}

/** Chooses each file's source, route and times, for the least makespan. It holds the thread until it is done. */
export async function planTransfers(network: Network, request: PlanRequest, options: PlanOptions): Promise<Plan> {
  return greedyPlan(network, request, options);
}

/** The plan that `planTransfers` starts from. It needs no solver and no clock. */
export function greedyPlan(
  network: Network,
  request: PlanRequest,
  options: Pick<PlanOptions, 'busySeconds'> = {},
): Plan {
  const problem = pose(network, request, options.busySeconds);
  return toPlan(problem, greedy(problem));
}

function toPlan(
  problem: Problem & { empty: File[] },
  { schedule, bound }: { schedule: Schedule; bound: number },
): Plan {
  const hopOf = (file: File, { from, to }: Link, { start, end } = { start: 0, end: 0 }): Hop => ({
    file: file.name,
    from: from.name,
    to: to.name,
    start,
    end,
  });
  const fastest = fastestRoutes(problem);
  const hops = [
    ...problem.empty.flatMap((file) => fastest.routeOf(file).map((link) => hopOf(file, link))),
    ...schedule.bookings.flatMap(({ file, route, times }) => route.map((link, hop) => hopOf(file, link, times[hop]))),
  ];
  const { makespan } = schedule;
  return {
    makespanSeconds: makespan,
    lowerBoundSeconds: Math.abs(makespan - bound) <= makespan * ROUNDING ? makespan : bound,
    hops: hops.sort((a, b) => a.start - b.start),
  };
}
