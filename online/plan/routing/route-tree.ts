import FlatQueue from 'flatqueue';
import { type File, type Link, type Problem, type Route, type Site, secondsOn } from '../problem.js';

/** Not below 0. `relayed` says that the file is only passing through the link's first site, and takes up room there. */
export type LinkCost = (link: Link, relayed: boolean) => number;

/** The cheapest route from every site to the destination, through relays with room for `bytes`. */
export class RouteTree {
  private readonly costs: number[];
  private readonly firstLinks: (Link | undefined)[];
  private readonly onwardLinks: (Link | undefined)[];

  constructor({ sites, destination }: Problem, bytes: number, costOf: LinkCost) {
    this.costs = sites.map(() => Infinity);
    this.firstLinks = sites.map(() => undefined);
    this.onwardLinks = sites.map(() => undefined);
    const onward = sites.map((site) => (site === destination ? 0 : Infinity));
    const settled = new Uint8Array(sites.length);
    const queue = new FlatQueue<Site>();
    for (let site: Site | undefined = destination; site; site = queue.pop()) {
      if (settled[site.index]) continue;
      settled[site.index] = 1;
      const rest = onward[site.index] ?? Infinity;
      for (const link of site.inbound) {
        const { index, room } = link.from;
        if (rest >= (onward[index] ?? 0)) continue;
        const first = rest + costOf(link, false);
        if (first < (this.costs[index] ?? 0)) {
          this.costs[index] = first;
          this.firstLinks[index] = link;
        }
        const through = room === Infinity ? first : room < bytes ? Infinity : rest + costOf(link, true);
        if (through >= (onward[index] ?? 0)) continue;
        onward[index] = through;
        this.onwardLinks[index] = link;
        queue.push(link.from, through);
      }
    }
  }

  /** Infinity where there is no route. */
  costFrom(site: Site): number {
    return this.costs[site.index] ?? Infinity;
  }

  cheapestOf(sources: Site[]): Site {
    return sources.reduce((best, site) => (this.costFrom(site) < this.costFrom(best) ? site : best));
  }

  routeFrom(site: Site): Route {
    const route: Route = [];
    for (let link = this.firstLinks[site.index]; link; link = this.onwardLinks[link.to.index]) route.push(link);
    return route;
  }

  /** Empty where there is none. It never enters a site that has the file. */
  routeOf({ sources }: File): Route {
    const route = this.routeFrom(this.cheapestOf(sources));
    return route.slice(route.findLastIndex(({ from }) => sources.includes(from)));
  }
}

/** Its costs are seconds a byte. */
export const fastestRoutes = (problem: Problem, bytes = 0): RouteTree =>
  new RouteTree(problem, bytes, (link) => secondsOn(link, 1));
