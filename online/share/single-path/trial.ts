import { isConflict } from '../conflict.js';
import { fill, type Routed } from './fill.js';

const SAME = 1e-9;

/** A choice of one path for each demand, and what comes of it. */
export interface Trial {
  routes: Routed[];
  outcome: ReturnType<typeof fill>;
  /** The higher the better, compared in order: lower bounds met, each level from the lowest up, and few hops. */
  merits: number[];
}

export function tryRoutes(routes: Routed[], capacities: number[]): Trial {
  const outcome = fill(routes, capacities);
  if (isConflict(outcome)) return { routes, outcome, merits: [-outcome.excessMbps] };
  const levels = Float64Array.from(outcome, ({ demand, mbps }) => mbps / demand.weight).sort();
  return { routes, outcome, merits: [0, ...levels, -routes.reduce((hops, { path }) => hops + path.length, 0)] };
}

export function fairer(held: Trial, challenger: Trial): Trial {
  for (const [place, merit] of held.merits.entries()) {
    const gain = (challenger.merits[place] ?? merit) - merit;
    if (Math.abs(gain) > SAME * Math.abs(merit)) return gain > 0 ? challenger : held;
  }
  return held;
}
