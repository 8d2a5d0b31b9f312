import type { Path } from '../graph.js';
import type { Slot } from '../multi-path/path-program.js';
import { allPaths } from '../paths.js';
import { fairer, type Trial, tryRoutes } from './trial.js';

/** Choices of routes, times the demands in each. */
const MOST_WORK = 30_000;

/** The fairest of all choices of routes, or null if they are too many to try. */
export function tryAll({ graph, capacities, demands }: Slot): Trial | null {
  const options: Path[][] = [];
  let choices = 1;
  for (const demand of demands) {
    const paths = demand.isPinned ? [demand.path] : allPaths(graph, demand, MOST_WORK / demands.length / choices);
    if (!paths) return null;
    options.push(paths);
    choices *= paths.length;
  }

  function trial(choice: number): Trial {
    let rest = choice;
    const routes = demands.map((demand, index) => {
      const paths = options[index] ?? [];
      const path = paths[rest % paths.length] ?? demand.path;
      rest = Math.floor(rest / paths.length);
      return { demand, path };
    });
    return tryRoutes(routes, capacities);
  }
  let best = trial(0);
  for (let choice = 1; choice < choices; choice++) best = fairer(best, trial(choice));
  return best;
}
