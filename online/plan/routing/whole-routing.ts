// The routing stage as an integer programme: how many files of each lot take each of its choices, for the least T in
// which the bottlenecks' loads fit. Leaving out the other limits keeps it small, and its optimum a true lower bound.
import type { Highs, Model } from 'highs';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import type { File, Problem, Route, Site } from '../problem.js';
import { type Choice, choicesBySite, choicesFor } from './choices.js';
import type { Limits } from './limits.js';
import { type Lot, lotsOf } from './lots.js';
import { marginsOf } from './margins.js';

/** HiGHS looks at the clock too seldom to be trusted with more. */
const MOST_COLUMNS = 4000;
/** With more, proving the last hundred-thousandth is not worth its time. */
const FEW_LOTS = 16;

export interface WholeRouting {
  bound: number;
  /** For the files that were kept whole. Empty if time ran out before any solution. */
  routes: Map<File, Route>;
}

/** `bottlenecks` are limits. Undefined where the programme would be too large. */
export function wholeRouting(
  highs: Highs,
  problem: Problem,
  limits: Limits,
  bottlenecks: number[],
  best: Incumbent,
  deadline: Deadline,
): WholeRouting | undefined {
  const bySite = choicesBySite(problem, [...new Set(bottlenecks.flatMap((limit) => limits.members[limit] ?? []))]);
  if (!bySite) return undefined;
  const lots = lotsOf(problem.files, bySite, best, deadline);
  if (lots.some(({ choices }) => choices.length === 0)) return { bound: best.makespan, routes: new Map() };
  if (lots.length === 0 || lots.reduce((sum, { choices }) => sum + choices.length, 0) > MOST_COLUMNS) return undefined;
  const margins = marginsOf(problem, limits);

  return highs.withModel((model) => {
    const time_limit = Math.max(1e-3, deadline.secondsLeft);
    model.options.set({
      output_flag: false,
      time_limit,
      mip_rel_gap: lots.length > FEW_LOTS ? 1e-5 : 0,
      mip_abs_gap: 0,
      mip_heuristic_run_feasibility_jump: false,
      mip_feasibility_tolerance: 1e-8,
    });
    // Times are in units of the bound so far, and the first column is T.
    for (const limit of bottlenecks) {
      model.addRow(-highs.infinity, -Math.min(1, (margins[limit] ?? 0) / best.bound), { indices: [], values: [] });
    }
    model.addCol(1, 1, highs.infinity, { indices: [...bottlenecks.keys()], values: bottlenecks.map(() => -1) });
    let column = 1;
    for (const lot of lots) {
      addLot(highs, model, lot, column, best.bound, (route, bytes, each) => {
        const loads = limits.zeros();
        limits.load(loads, route, bytes, each);
        return bottlenecks.map((limit) => (loads[limit] ?? 0) / best.bound);
      });
      column += lot.choices.length;
    }
    model.run();
    const { optimal, timeLimit } = highs.constants.modelStatus;
    if (model.getModelStatus() !== optimal && model.getModelStatus() !== timeLimit) return undefined;
    const isSolved = model.info.get('primal_solution_status') === 2;
    return {
      bound: Math.min(best.makespan, Number(model.info.get('mip_dual_bound')) * best.bound),
      routes: isSolved ? routesOf(lots, [...model.getSolution().colValue.slice(1)], bySite, best) : new Map(),
    };
  });
}

function addLot(
  highs: Highs,
  model: Model,
  lot: Lot,
  first: number,
  unit: number,
  loadsOf: (route: Route, bytes: number, each: number) => number[],
): void {
  const smallest = lot.files.reduce((least, { bytes }) => Math.min(least, bytes), Infinity);
  const count = lot.isWhole ? lot.files.length : 1;
  const columns = lot.choices.map((_, choice) => first + choice);
  for (const [choice, { route }] of lot.choices.entries()) {
    const loads = loadsOf(route, lot.isWhole ? smallest : lot.bytes, smallest);
    const indices = [...loads.keys()].filter((row) => (loads[row] ?? 0) > 2e-9);
    model.addCol(0, 0, count, { indices, values: indices.map((row) => loads[row] ?? 0) });
    if (lot.isWhole) model.changeColIntegrality(first + choice, highs.constants.variableType.integer);
  }
  model.addRow(count, count, { indices: columns, values: columns.map(() => 1) });
  // T is at least the mean of the files' times on the way, in which any time below the bound counts as the bound.
  const times = lot.choices.map(({ secondsPerByte }) => Math.max(1, (smallest * secondsPerByte) / unit) / count);
  if (lot.isWhole && times.some((time) => time > 1 / count)) {
    model.addRow(-highs.infinity, 0, { indices: [0, ...columns], values: [-1, ...times] });
  }
}

/** The files of a lot may have different sources, so each takes its own route across the same bottlenecks. */
function routesOf(lots: Lot[], counts: number[], bySite: Map<Site, Choice[]>, best: Incumbent): Map<File, Route> {
  const routes = new Map<File, Route>();
  for (const { files, choices, isWhole } of lots) {
    const taken = counts.splice(0, choices.length);
    if (!isWhole) continue;
    const chosen = choices.flatMap((choice, index) => new Array<Choice>(Math.round(taken[index] ?? 0)).fill(choice));
    for (const [index, file] of files.entries()) {
      const own = choicesFor(file, bySite, best.bound / 4, best.ceiling);
      const route = own.find(({ crosses }) => crosses === chosen[index]?.crosses)?.route;
      if (route) routes.set(file, route);
    }
  }
  return routes;
}
