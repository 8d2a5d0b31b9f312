import { type File, type Problem, type Route, type Site, secondsAlong, secondsOn } from '../problem.js';
import { fastestRoutes } from '../routing/route-tree.js';

const MOST_STEPS = 20_000;
/** The searches recurse once for each hop. */
const MOST_HOPS = 100;

/** Every route that takes a file less than `ceiling`, the fastest first. Undefined if they are too many to list. */
export function allRoutes(problem: Problem, { bytes, sources }: File, ceiling: number): Route[] | undefined {
  const fastest = fastestRoutes(problem, bytes);
  const visited = new Set(sources);
  const routes: Route[] = [];
  let steps = 0;
  const extend = (site: Site, route: Route, seconds: number): void => {
    if (site === problem.destination) return void routes.push(route);
    if (route.length >= MOST_HOPS) steps = Infinity;
    for (const link of site.outbound) {
      const arrival = seconds + secondsOn(link, bytes);
      const rest = link.to === problem.destination ? 0 : bytes * fastest.costFrom(link.to);
      if (visited.has(link.to) || bytes > link.to.room || arrival + rest >= ceiling || steps++ > MOST_STEPS) continue;
      visited.add(link.to);
      extend(link.to, [...route, link], arrival);
      visited.delete(link.to);
    }
  };
  for (const source of sources) extend(source, [], 0);
  return steps > MOST_STEPS ? undefined : routes.sort((a, b) => secondsAlong(a, 1) - secondsAlong(b, 1));
}
