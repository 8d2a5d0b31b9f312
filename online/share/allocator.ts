import { loadHighs } from '../network/highs.js';
import { type Conflict, isConflict } from './conflict.js';
import type { Demand, Grant } from './demands.js';
import type { Graph } from './graph.js';
import { splitFairly } from './multi-path/split-fairly.js';
import type { Routing } from './requests.js';
import { fill } from './single-path/fill.js';
import { routeSingly } from './single-path/route-singly.js';

/** Shares out one slot. The grants are in the order of the demands. */
export type Allocator = (demands: Demand[], capacities: number[]) => Grant[] | Conflict;

export const onFixedRoutes: Allocator = (demands, capacities) =>
  fill(
    demands.map((demand) => ({ demand, path: demand.path })),
    capacities,
  );

/** For slots in their order: each starts from the paths of the one before. */
export async function openAllocator(graph: Graph, routing: Routing): Promise<Allocator> {
  if (routing === 'fixed') return onFixedRoutes;
  const highs = await loadHighs();
  let earlier: Grant[] = [];
  return (demands, capacities) => {
    if (demands.every(({ isPinned }) => isPinned)) return onFixedRoutes(demands, capacities);
    const slot = { graph, capacities, demands };
    const split = splitFairly(highs, slot, earlier);
    if (isConflict(split)) return split;
    earlier = split;
    return routing === 'multi-path' ? split : routeSingly(highs, slot, split);
  };
}
