import type { Ends } from '../network/network.js';
import type { Arc, Graph, Path } from './graph.js';

export interface Paths {
  /** Infinite where no path leads. */
  costTo(site: string): number;
  pathTo(site: string): Path;
}

/**
 * The cheapest paths from one site. `extend` gives the cost after one more arc, which is never less than before it, and
 * infinite for an arc that is barred. The search goes breadth first, so that ties tend to go to the fewest hops.
 */
export function cheapestPaths(graph: Graph, source: string, extend: (cost: number, arc: Arc) => number): Paths {
  const reached = new Map<string, { cost: number; by?: Arc }>([[source, { cost: 0 }]]);
  const costTo = (site: string): number => reached.get(site)?.cost ?? Infinity;
  const waiting = new Set([source]);
  for (const site of waiting) {
    waiting.delete(site);
    const costSoFar = costTo(site);
    for (const arc of graph.arcsFrom.get(site) ?? []) {
      const cost = extend(costSoFar, arc);
      if (!(cost < costTo(arc.to))) continue;
      reached.set(arc.to, { cost, by: arc });
      waiting.add(arc.to);
    }
  }

  function pathTo(site: string): Path {
    const path: Path = [];
    for (let arc = reached.get(site)?.by; arc; arc = reached.get(arc.from)?.by) path.push(arc);
    return path.reverse();
  }
  return { costTo, pathTo };
}

const STEPS_A_PATH = 50;

/** Every path that passes no site twice, or null if they are more than `most`, or take too long to find. */
export function allPaths(graph: Graph, { from, to }: Ends, most: number): Path[] | null {
  const found: Path[] = [];
  const unfinished: Path[] = (graph.arcsFrom.get(from) ?? []).map((arc) => [arc]);
  for (const path of unfinished) {
    const end = path.at(-1)?.to ?? from;
    if (end === to) found.push(path);
    const onward = end === to ? [] : (graph.arcsFrom.get(end) ?? []);
    for (const arc of onward) if (path.every((passed) => passed.from !== arc.to)) unfinished.push([...path, arc]);
    if (found.length > most || unfinished.length > STEPS_A_PATH * Math.min(most, 100)) return null;
  }
  return found;
}
