import type { Network } from '../network/network.js';
import { Deadline } from './deadline.js';
import { greedy } from './greedy.js';
import { Incumbent } from './incumbent.js';
import { pose } from './pose.js';
import type { BusySeconds, File, Link, Problem } from './problem.js';
import type { Hop, Plan, PlanRequest } from './request.js';
import { fastestRoutes } from './routing/route-tree.js';
import { Search } from './search.js';

export type { Hop, Plan, PlanRequest, RequestedFile } from './request.js';

/** Writing out a large plan takes time from the search. */
const DRAFT_PAUSE_SECONDS_PER_FILE = 1.5e-4;

export interface PlanOptions {
  /** The greedy plan is always finished, even if that takes longer. */
  timeLimitSeconds: number;
  /** Milliseconds, as from `performance.now`. */
  now: () => number;
  /** For how long from time 0 a link is already taken. */
  busySeconds?: BusySeconds;
  /** If there is a search, gets the greedy plan before it, and now and then a better one. */
  onDraft?: (plan: Plan) => void;
}

/** Chooses each file's source, route and times, for the least makespan. It holds the thread until it is done. */
export async function planTransfers(network: Network, request: PlanRequest, options: PlanOptions): Promise<Plan> {
  const { timeLimitSeconds, now, busySeconds, onDraft } = options;
  const deadline = new Deadline(now, timeLimitSeconds);
  const problem = pose(network, request, busySeconds);
  const { routed, schedule, bound } = greedy(problem);
  const best = new Incumbent(schedule, bound);
  if (best.isOptimal || deadline.hasPassed) return toPlan(problem, best);

  let drafted = { gap: Infinity, pause: deadline.within(0) };
  const draft = (): void => {
    if (!onDraft || best.gap >= drafted.gap || !drafted.pause.hasPassed || deadline.hasPassed) return;
    onDraft(toPlan(problem, best));
    drafted = { gap: best.gap, pause: deadline.within(DRAFT_PAUSE_SECONDS_PER_FILE * problem.files.length) };
  };
  await new Search(problem, best, routed, deadline).run(draft);
  return toPlan(problem, best);
}

/** The plan that `planTransfers` starts from. It needs no solver and no clock. */
export function greedyPlan(
  network: Network,
  request: PlanRequest,
  options: Pick<PlanOptions, 'busySeconds'> = {},
): Plan {
  const problem = pose(network, request, options.busySeconds);
  const { schedule, bound } = greedy(problem);
  return toPlan(problem, new Incumbent(schedule, bound));
}

function toPlan(problem: Problem & { empty: File[] }, { schedule, makespan, bound, isOptimal }: Incumbent): Plan {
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
  return {
    makespanSeconds: makespan,
    lowerBoundSeconds: isOptimal ? makespan : bound,
    hops: hops.sort((a, b) => a.start - b.start),
  };
}
