import { sumOf } from '../../../offline/statistics.js';
import type { Conflict } from '../conflict.js';
import type { Demand } from '../demands.js';
import type { PathProgram } from './path-program.js';

/** In the program's units: what the solver itself lets pass. */
const TOLERANCE = 1e-7;

/** Finds paths that meet every lower bound, and leaves them in the program. Failing that, the duals say who is at fault. */
export function meetLowerBounds(program: PathProgram, demands: Demand[]): Conflict | null {
  const bounded = demands.filter(({ minMbps }) => minMbps > 0);
  if (bounded.length === 0) return null;
  program.aimFor('most-in-all');
  const carryUpTo = (fraction: number): void => {
    for (const demand of demands) program.boundRate(demand, 0, demand.minMbps * fraction);
    if (!program.solve()) throw new Error('The solver failed on the lower bounds');
  };
  carryUpTo(1);
  const shortfall = sumOf(bounded, (demand) => demand.minMbps - program.rateOf(demand));
  if (shortfall <= TOLERANCE * program.unit) return null;
  // A link that the bounds fill exactly may have a price too. Asked for a little less, only those at fault stay full.
  carryUpTo(1 - shortfall / 2 / sumOf(bounded, ({ minMbps }) => minMbps));
  return { demands: bounded.filter((each) => program.isBlocked(each)), resources: program.pricedResources() };
}
