// The routing stage as a linear programme, with files as a fluid: least T such that every limit's load and margin fit
// in T. It is solved by column generation. A column is one way to route a whole band, so the programme stays small
// however many files there are. Its dual values are the prices that give the bound.
import type { Highs, Model } from 'highs';
import type { Deadline } from '../deadline.js';
import type { Problem } from '../problem.js';
import type { Limits } from '../routing/limits.js';
import { marginsOf } from '../routing/margins.js';
import { bandsOf } from './bands.js';
import { cheapestFor, makespanToPay } from './price-bound.js';

const CLOSE_ENOUGH = 1e-6;
/** Prices move only this far from the best so far, which spares many rounds of wild swings. */
const STEP = 0.5;

export interface Priced {
  bound: number;
  /** For each limit. Those above 0 are the bottlenecks. */
  prices: number[];
}

/** `known` is a lower bound above 0. `guess` is prices to start from. */
export function fluidBound(
  highs: Highs,
  problem: Problem,
  limits: Limits,
  known: number,
  guess: number[],
  deadline: Deadline,
): Priced {
  const [bands, margins] = [bandsOf(problem), marginsOf(problem, limits)];
  return highs.withModel((model) => {
    model.options.set({ output_flag: false, presolve: 'off', simplex_strategy: 4 });
    // A limit that is not used has no margin, so a row may claim no more than is certain.
    for (const margin of margins) model.addRow(-highs.infinity, -Math.min(1, margin / known), NO_ENTRIES);
    for (const _ of bands) model.addRow(1, 1, NO_ENTRIES);
    model.addCol(1, 0, highs.infinity, { indices: [...margins.keys()], values: margins.map(() => -1) });

    let best: Priced = { bound: 0, prices: guess };
    let [prices, duals] = [guess, [] as number[]];
    while (!deadline.hasPassed) {
      const routings = bands.map((band) => cheapestFor(problem, limits, band, prices));
      const cost = routings.reduce((sum, each) => sum + each.cost, 0);
      const bound = makespanToPay(cost, prices, margins);
      if (bound > best.bound) best = { bound, prices };
      const columns = routings
        .map(({ loads }, band) => ({ row: margins.length + band, loads: loads.map((load) => load / known) }))
        .filter(({ row, loads }) => duals.length === 0 || isWorthAdding(loads, row, duals));
      const exact = margins.map((_, limit) => Math.max(0, -(duals[limit] ?? 0)));
      if (columns.length === 0) {
        if (exact.every((price, limit) => price === prices[limit])) break;
        prices = exact;
        continue;
      }
      for (const { row, loads } of columns) addColumn(highs, model, row, loads);
      model.zeroAllClocks();
      model.options.set('time_limit', Math.max(1e-3, deadline.secondsLeft));
      model.run();
      if (model.getModelStatus() !== highs.constants.modelStatus.optimal) break;
      if (model.getObjectiveValue() * known <= best.bound * (1 + CLOSE_ENOUGH)) break;
      duals = [...model.getSolution().rowDual];
      const total = best.prices.reduce((sum, price) => sum + price, 0) || 1;
      prices = margins.map(
        (_, limit) => ((1 - STEP) * (best.prices[limit] ?? 0)) / total + STEP * Math.max(0, -(duals[limit] ?? 0)),
      );
    }
    return best;
  });
}

const NO_ENTRIES = { indices: [], values: [] };

const isWorthAdding = (loads: number[], row: number, duals: number[]): boolean =>
  loads.reduce((sum, load, limit) => sum - load * (duals[limit] ?? 0), 0) < (duals[row] ?? 0) - 2e-7;

function addColumn(highs: Highs, model: Model, row: number, loads: number[]): void {
  const indices = [...loads.keys()].filter((limit) => (loads[limit] ?? 0) > 1e-9);
  // HiGHS refuses huge values. The prices suffer little, and the bound cannot.
  const values = indices.map((limit) => Math.min(1e9, loads[limit] ?? 0));
  model.addCol(0, 0, highs.infinity, { indices: [...indices, row], values: [...values, 1] });
}
