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
  const { arcsFrom, numberOf } = graph;
  const costs = new Float64Array(arcsFrom.length).fill(Infinity);
  const lastArcs = new Array<Arc | undefined>(arcsFrom.length);
  const isWaiting = new Uint8Array(arcsFrom.length);
  const queue = [numberOf(source)];
  costs[numberOf(source)] = 0;
  for (const site of queue) {
    isWaiting[site] = 0;
    for (const arc of arcsFrom[site] ?? []) {
      const cost = extend(costs[site] ?? 0, arc);
      if (!(cost < (costs[arc.head] ?? 0))) continue;
      costs[arc.head] = cost;
      lastArcs[arc.head] = arc;
      if (!isWaiting[arc.head]) queue.push(arc.head);
      isWaiting[arc.head] = 1;
    }
  }

  function pathTo(site: string): Path {
    const path: Path = [];
    for (let arc = lastArcs[numberOf(site)]; arc; arc = lastArcs[arc.tail]) path.push(arc);
    return path.reverse();
  }
  return { costTo: (site) => costs[numberOf(site)] ?? Infinity, pathTo };
}

const STEPS_A_PATH = 50;

/** Every path that passes no site twice, or null if they are more than `most`, or take too long to find. */
export function allPaths(graph: Graph, { from, to }: Ends, most: number): Path[] | null {
  const found: Path[] = [];
  const unfinished: Path[] = (graph.arcsFrom[graph.numberOf(from)] ?? []).map((arc) => [arc]);
  for (const path of unfinished) {
    const end = path.at(-1)?.to ?? from;
    if (end === to) found.push(path);
    const onward = end === to ? [] : (graph.arcsFrom[graph.numberOf(end)] ?? []);
    for (const arc of onward) if (path.every((passed) => passed.from !== arc.to)) unfinished.push([...path, arc]);
    if (found.length > most || unfinished.length > STEPS_A_PATH * Math.min(most, 100)) return null;
  }
  return found;
}
