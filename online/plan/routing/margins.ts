import { holdersOf, type Link, type Problem, secondsOn } from '../problem.js';
import type { Limits } from './limits.js';
import { fastestRoutes } from './route-tree.js';

/**
 * For each limit, the time in which it cannot be in use: the head before any file can have reached it, and the tail
 * that its last file needs to get to the destination. Infinity for one that no file can use.
 */
export function marginsOf(problem: Problem, limits: Limits): number[] {
  const smallest = problem.files.at(-1)?.bytes ?? 0;
  const heads = earliestArrivals(problem, smallest);
  const fastest = fastestRoutes(problem, smallest);
  const headOf = ({ from, freeAt }: Link): number => Math.max(freeAt, heads[from.index] ?? 0);
  const tailOf = ({ to }: Link): number => (to === problem.destination ? 0 : smallest * fastest.costFrom(to));
  const least = (links: Link[], of: (link: Link) => number): number =>
    links.reduce((most, link) => Math.min(most, of(link)), Infinity);
  return limits.members.map((links) => least(links, headOf) + least(links, tailOf));
}

function earliestArrivals({ sites, files }: Problem, bytes: number): number[] {
  const pending = holdersOf(files);
  const arrivals = sites.map((site) => (pending.has(site) ? 0 : Infinity));
  for (const site of pending) {
    pending.delete(site);
    for (const link of site.outbound) {
      const arrival = Math.max(arrivals[site.index] ?? 0, link.freeAt) + secondsOn(link, bytes);
      if (bytes > link.to.room || arrival >= (arrivals[link.to.index] ?? 0)) continue;
      arrivals[link.to.index] = arrival;
      pending.add(link.to);
    }
  }
  return arrivals;
}
