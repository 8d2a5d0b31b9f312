import type { Demand } from '../demands.js';
import { type Path, pathKey } from '../graph.js';
import type { Slot } from '../multi-path/path-program.js';
import { roomiestPaths } from './roomiest-path.js';
import { fairer, type Trial, tryRoutes } from './trial.js';

/** Trials, times the demands in each. Work is counted and not timed, so that an answer can be had again. */
const MOST_WORK = 150_000;

/** Moves one demand at a time to its roomiest path or to one of its `candidates`, while that makes the whole fairer. */
export function improve(slot: Slot, first: Trial, candidates: (demand: Demand) => Path[]): Trial {
  let best = first;
  let roomiestFor = roomiestPaths(slot, best);
  let work = 0;
  for (let before: Trial | undefined; before !== best; ) {
    before = best;
    for (const [index, { demand, path: present }] of before.routes.entries()) {
      if (work > MOST_WORK) return best;
      if (demand.isPinned) continue;
      const others = new Map([roomiestFor(demand), ...candidates(demand)].map((path) => [pathKey(path), path]));
      const held = best;
      for (const [key, path] of others) {
        if (key === pathKey(present) || path.length === 0) continue;
        best = fairer(best, tryRoutes(held.routes.with(index, { demand, path }), slot.capacities));
        work += slot.demands.length;
      }
      if (best !== held) roomiestFor = roomiestPaths(slot, best);
    }
  }
  return best;
}
