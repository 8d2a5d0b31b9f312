// The fairest choice of single paths is NP-hard to find. Small cases are tried in full. Larger ones start from the
// multi-path optimum and are improved by local search. Either way, the rates are exactly fair for the paths chosen.
import type { Highs } from 'highs';
import { type Conflict, isConflict } from '../conflict.js';
import type { Demand, Grant } from '../demands.js';
import type { Path } from '../graph.js';
import type { Slot } from '../multi-path/path-program.js';
import { improve } from './improve.js';
import { packLowerBounds } from './pack-lower-bounds.js';
import { type Trial, tryRoutes } from './trial.js';
import { tryAll } from './try-all.js';

/** One path for each demand, given the `split` grants that they would have on many. */
export function routeSingly(highs: Highs, slot: Slot, split: Grant[]): Grant[] | Conflict {
  const exact = tryAll(slot)?.outcome;
  if (exact) return isConflict(exact) ? { ...exact, unsplit: 'proved' } : exact;

  const strandsOf = new Map(
    split.map(({ demand, strands }) => [demand.id, strands.toSorted((a, b) => b.mbps - a.mbps)]),
  );
  const candidates = ({ id, path }: Demand): Path[] => [...(strandsOf.get(id) ?? []).map((each) => each.path), path];
  const searchFrom = (given?: Map<Demand, Path>): Trial['outcome'] => {
    const pathOf = (demand: Demand): Path => given?.get(demand) ?? candidates(demand)[0] ?? demand.path;
    const routes = slot.demands.map((demand) => ({ demand, path: pathOf(demand) }));
    return improve(slot, tryRoutes(routes, slot.capacities), candidates).outcome;
  };
  const found = searchFrom();
  if (!isConflict(found)) return found;
  const packed = packLowerBounds(highs, slot);
  return typeof packed === 'string' ? { ...found, unsplit: packed } : searchFrom(packed);
}
