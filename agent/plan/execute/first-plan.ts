import { InputError } from '../../../logs/input-error.js';
import { groupBy } from '../../../offline/statistics.js';
import { type Ends, linkKey, type Network } from '../../../online/network/network.js';
import { greedyPlan, type Plan, type PlanRequest } from '../../../online/plan/plan.js';
import { defaultTimeLimit, solvePlan } from '../solve-plan.js';
import type { Context } from './context.js';
import type { Parcel } from './parcel.js';

/** A search shorter than this is all start-up. */
const LEAST_SEARCH_SECONDS = 1;
const NO_PLAN: Plan = { makespanSeconds: 0, lowerBoundSeconds: 0, hops: [] };

/** Plans what is left over the links that a tool can serve, and gives each file its way. */
export async function firstPlan(
  pending: readonly Parcel[],
  timeLimitSeconds: number | undefined,
  context: Context,
): Promise<Plan> {
  const { tools, destination, account, signal } = context;
  // A replica that is not at the destination after all is a failure, and no fault of the request's.
  const parcels = pending.filter(({ errors }) => errors.length === 0);
  const files = parcels.map(({ name, bytes, holders }) => ({ name, bytes, sources: holders }));
  if (files.length === 0) return NO_PLAN;
  try {
    const plan = await solve(tools.network, { destination, files }, timeLimitSeconds, signal).catch((error) => {
      throw error instanceof InputError && tools.omission
        ? new InputError(`${error.message}\n${tools.omission}`)
        : error;
    });
    await tryTools(plan.hops, context);
    if (tools.omission) account.warn(tools.omission);
    const ways = groupBy(plan.hops, ({ file }) => file);
    for (const parcel of parcels) {
      const way = ways.get(parcel.name) ?? [];
      const resumes = parcel.begun !== null && parcel.holders.includes(parcel.way[0]?.from ?? '');
      if (!resumes || (way[0] && parcel.next === linkKey(way[0]))) parcel.follow(way);
    }
    return plan;
  } catch (error) {
    if (signal.aborted) return NO_PLAN;
    throw error;
  }
}

async function solve(
  network: Network,
  request: PlanRequest,
  given: number | undefined,
  signal: AbortSignal,
): Promise<Plan> {
  if (given !== undefined) return solvePlan({ network, request, timeLimitSeconds: given }, signal);
  // Nothing moves meanwhile, so the search gets at most half of what it could possibly save.
  const greedy = greedyPlan(network, request);
  const timeLimitSeconds = Math.min(defaultTimeLimit(request), (greedy.makespanSeconds - greedy.lowerBoundSeconds) / 2);
  return timeLimitSeconds < LEAST_SEARCH_SECONDS ? greedy : solvePlan({ network, request, timeLimitSeconds }, signal);
}

/** A tool that is not installed, or does not take its flags, says so as it opens. */
async function tryTools(hops: readonly Ends[], { tools, access }: Context): Promise<void> {
  const links = new Map(hops.map(({ from, to }) => [linkKey({ from, to }), { from, to }]));
  const byTool = new Map([...links.values()].map((link) => [tools.settingsOn(link).tool, link]));
  for (const link of byTool.values()) await access.to(link, 'to');
}
