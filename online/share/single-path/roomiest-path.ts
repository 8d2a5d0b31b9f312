import { sumOf } from '../../../offline/statistics.js';
import { isConflict } from '../conflict.js';
import type { Demand } from '../demands.js';
import { type Arc, type Path, resourcesOf } from '../graph.js';
import type { Slot } from '../multi-path/path-program.js';
import { cheapestPaths } from '../paths.js';
import type { Trial } from './trial.js';

type User = { demand: Demand; mbps: number };

/** Gives, for a demand, the shortest of the paths on which it could expect most if the others stayed where they are. */
export function roomiestPaths({ graph, capacities }: Slot, { routes, outcome }: Trial): (demand: Demand) => Path {
  const users = capacities.map((): User[] => []);
  for (const [index, { demand, path }] of routes.entries()) {
    const mbps = isConflict(outcome) ? demand.minMbps : (outcome[index]?.mbps ?? 0);
    for (const resource of resourcesOf(path)) users[resource]?.push({ demand, mbps });
  }
  for (const each of users) each.sort((a, b) => a.mbps / a.demand.weight - b.mbps / b.demand.weight);

  return (demand) => {
    const room = capacities.map((capacity, resource) => roomFor(demand, capacity, users[resource] ?? []));
    const tightness = ({ resources }: Arc): number => 1 / Math.min(...resources.map((each) => room[each] ?? 0));
    const least = cheapestPaths(graph, demand.from, (cost, arc) => Math.max(cost, tightness(arc))).costTo(demand.to);
    const roomy = cheapestPaths(graph, demand.from, (hops, arc) => (tightness(arc) <= least ? hops + 1 : Infinity));
    return roomy.pathTo(demand.to);
  };
}

/** A newcomer's fair rate on one resource. Users below its level keep their rates, and the rest come down to it. */
function roomFor(demand: Demand, capacity: number, users: User[]): number {
  const others = users.filter((user) => user.demand !== demand);
  let left = capacity;
  let weights = demand.weight + sumOf(others, (user) => user.demand.weight);
  for (const { demand: other, mbps } of others) {
    if (mbps / other.weight > left / weights) break;
    left -= mbps;
    weights -= other.weight;
  }
  const fair = Math.max(demand.minMbps, (left / weights) * demand.weight);
  const unreserved = capacity - sumOf(others, (user) => user.demand.minMbps);
  return Math.max(0, Math.min(fair, unreserved, demand.maxMbps));
}
