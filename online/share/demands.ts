import { InputError } from '../../logs/input-error.js';
import { describeLink, type Ends, linkKey, type Network } from '../network/network.js';
import { siteChecker } from '../network/site-checker.js';
import { peakOf } from './capacities.js';
import type { Arc, Graph, Path } from './graph.js';
import { cheapestPaths } from './paths.js';
import type { SharePolicy, ShareRequest } from './requests.js';

/** A request as one slot sees it. At the common level z, its rate is weight × z, held within its bounds. */
export interface Demand extends Ends {
  id: string;
  weight: number;
  minMbps: number;
  maxMbps: number;
  /** Its own route, or else one with the fewest hops. */
  path: Path;
  /** Whether it must keep to that path. */
  isPinned: boolean;
}

/** What a demand is given. */
export interface Grant {
  demand: Demand;
  mbps: number;
  strands: { path: Path; mbps: number }[];
}

/** Weights further apart than this are lost in the solver's tolerances. */
const LEAST_WEIGHT = 1e-6;

export const rateAt = ({ weight, minMbps, maxMbps }: Demand, level: number): number =>
  Math.min(Math.max(weight * level, minMbps), maxMbps);

/** Gives the demand of each of these requests, or refuses one that no path serves. */
export function demandMaker(
  network: Network,
  graph: Graph,
  { requests, routing, fairness }: SharePolicy & { requests: ShareRequest[] },
) {
  const checkSite = siteChecker(network);
  const largest = Math.max(1, ...requests.map(({ bytes }) => bytes));
  const peaks = graph.resources.map(peakOf);
  // Among paths of equal length, the wider wins.
  const lengthOf = ({ resources }: Arc): number => 1 + 1e-7 / Math.min(...resources.map((each) => peaks[each] ?? 0));

  function shortestPath({ id, from, to }: ShareRequest): Path {
    const path = cheapestPaths(graph, from, (cost, arc) => cost + lengthOf(arc)).pathTo(to);
    if (path.length === 0) throw new InputError(`Request ${id}: no links lead from ${from} to ${to}`);
    return path;
  }
  return (request: ShareRequest): Demand => {
    const { id, from, to, bytes, minMbps = 0, maxMbps = Infinity, route } = request;
    for (const site of [from, to, ...(route ?? [])]) checkSite(site, `Request ${id}`);
    const weight = fairness === 'volume' ? Math.max(bytes / largest, LEAST_WEIGHT) : 1;
    const path = route ? pathAlong(graph, route, id) : shortestPath(request);
    return { id, from, to, weight, minMbps, maxMbps, path, isPinned: route !== undefined || routing === 'fixed' };
  };
}

const pathAlong = (graph: Graph, route: string[], id: string): Path =>
  route.slice(1).map((to, index) => {
    const ends = { from: route[index] ?? to, to };
    const arc = graph.arcByEnds.get(linkKey(ends));
    if (!arc) throw new InputError(`Request ${id}: its route needs a link ${describeLink(ends)}, and there is none`);
    return arc;
  });
