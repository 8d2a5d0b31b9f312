// A rule's base time is start-up + bytes / rate + files × the cost of one. The surface gives the rate, with the cost
// of files in it. For a rule with no surface, the rate is that of the path's larger rules.
import type { Request, Rule } from '../../../logs/rules/rule.js';
import { meanOf, median, minBy } from '../../../offline/statistics.js';
import type { Surface, SurfaceTime } from './surface.js';

export interface Costs {
  startUpSeconds: number;
  secondsPerFile: number;
  secondsPerByte: number;
}

/** Connecting, logging in and slow start, until the rules show otherwise. */
const START_UP_ROUND_TRIPS = 14;
const ASSUMED_RTT_MS = 20;
const FITTED_RULES = 200;
const FEWEST_RULES = 4;
/** Another cost must fit better by this much, over the square root of the number of rules. */
const MARGIN = 0.5;
const powersOfTwo = (from: number, count: number) => Array.from({ length: count }, (_, at) => 2 ** (from + at));
const CANDIDATES = { startUpSeconds: [0, ...powersOfTwo(-3, 14)], secondsPerFile: [0, ...powersOfTwo(-10, 16)] };

export const baseSeconds = (costs: Costs, { files, bytes }: Request, surface: SurfaceTime | null): number =>
  costs.startUpSeconds + (surface?.seconds ?? bytes * costs.secondsPerByte + (files ?? 0) * costs.secondsPerFile);

export const movingSeconds = ({ seconds, queueSeconds }: Rule): number => seconds - queueSeconds;

export const assumedStartUp = (rttMs: number | null): number =>
  (START_UP_ROUND_TRIPS * (rttMs ?? ASSUMED_RTT_MS)) / 1000;

/** The costs under which each rule is most like the one before, which a drifting load does not disturb. */
export function fitCosts(history: readonly Rule[], surface: Surface): Costs {
  const rules = history.slice(-FITTED_RULES);
  const surfaces = rules.map(({ request }) => surface(request));
  const middle = median(rules.map(({ request }) => request.bytes)) ?? 0;
  const larger = rules.filter(({ request }) => request.bytes >= middle);
  const quickest = Math.min(...rules.map(movingSeconds));
  let costs: Costs = {
    startUpSeconds: Math.min(assumedStartUp(rules.at(-1)?.request.rttMs ?? null), quickest / 2),
    secondsPerFile: 0,
    secondsPerByte: median(larger.map((rule) => movingSeconds(rule) / rule.request.bytes)) ?? 0,
  };
  if (rules.length < FEWEST_RULES) return costs;

  const misfit = (tried: Costs): number => {
    const errors = rules.map((rule, at) =>
      Math.log(movingSeconds(rule) / baseSeconds(tried, rule.request, surfaces[at] ?? null)),
    );
    return meanOf(errors, (error, at) => Math.abs(error - (errors[at - 1] ?? error)));
  };
  for (const cost of ['startUpSeconds', 'secondsPerFile', 'startUpSeconds'] as const) {
    const tried = CANDIDATES[cost].map((value) => ({ ...costs, [cost]: value }));
    const best = minBy(tried, misfit) as Costs;
    if (misfit(best) < misfit(costs) * (1 - MARGIN / Math.sqrt(rules.length)) - 1e-9) costs = best;
  }
  return costs;
}
