// The paper's search. The routing stage gives each file a route in turn, the scheduling stage looks for times under the
// best makespan so far, and each success lowers that ceiling for both.
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import { areAlike, type Problem, type Routed } from '../problem.js';
import type { Limits } from '../routing/limits.js';
import { allRoutes } from './all-routes.js';
import { Sequencer } from './sequencer.js';

/** Improves `best` until it meets its bound. If every route and order is tried in time, the bound rises to meet it. */
export function exactSearch(problem: Problem, limits: Limits, best: Incumbent, deadline: Deadline): void {
  const { files } = problem;
  const routes = files.map((file) => (deadline.hasPassed ? undefined : allRoutes(problem, file, best.ceiling)));
  if (routes.includes(undefined)) return;
  const isTwin = files.map((file, index) => index > 0 && areAlike(file, files[index - 1] ?? file));
  for (const index of files.keys()) if (isTwin[index]) routes[index] = routes[index - 1];
  const schedule = (routed: Routed[]) => new Sequencer(problem, routed, best.ceiling, deadline).search();

  function extend(routed: Routed[], loads: number[], lastChoice: number): void {
    const index = routed.length;
    const [file, options = []] = [files[index], routes[index]];
    if (!file) {
      for (let found = schedule(routed); found; found = best.isOptimal ? undefined : schedule(routed))
        best.offer(found);
      return;
    }
    // Swapping two files that are alike changes nothing, so their routes are kept in order.
    for (const [choice, route] of options.entries()) {
      if (isTwin[index] && choice < lastChoice) continue;
      if (best.isOptimal || deadline.hasPassed) return;
      const [more, heavier] = [[...routed, { file, route }], [...loads]];
      limits.load(heavier, route, file.bytes);
      if (heavier.some((load) => load >= best.ceiling)) continue;
      if (more.length === files.length || schedule(more)) extend(more, heavier, choice);
    }
  }
  extend([], limits.zeros(), 0);
  if (!deadline.hasPassed) best.raise(best.makespan);
}
