// Suppose that every file must cross m cuts in turn, none wider than C. Split time where the largest file, of P bytes,
// finishes crossing each. Any byte crosses some cut i during the i-th part, since none passes a cut before the one
// behind it, and the largest file's bytes do so for all m. So C × T ≥ all bytes + (m − 1) × P: the time that a pipeline
// takes to fill and drain, which no sum of loads shows.
import type { Deadline } from '../deadline.js';
import { type File, holdersOf, type Link, type Problem, type Site } from '../problem.js';

/** For the files that are only behind `bottlenecks`, or for all files if that gives more. */
export function chainBound(problem: Problem, bottlenecks: Set<Link>, deadline: Deadline): number {
  const near = new Set([problem.destination]);
  for (const site of near) for (const link of site.inbound) if (!bottlenecks.has(link)) near.add(link.from);
  const behind = problem.files.filter(({ sources }) => !sources.some((site) => near.has(site)));
  return Math.max(boundFor(problem, behind, deadline), boundFor(problem, problem.files, deadline));
}

function boundFor({ destination }: Problem, files: File[], deadline: Deadline): number {
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const largest = files[0]?.bytes ?? 0;
  const passed = holdersOf(files);
  let [bound, widest] = [0, 0];
  for (let cuts = 1; passed.size > 0 && !passed.has(destination) && !deadline.hasPassed; cuts++) {
    for (const site of behindNarrowestCut(passed, destination)) passed.add(site);
    const cut = [...passed].flatMap(({ outbound }) => outbound.filter(({ to }) => !passed.has(to)));
    widest = Math.max(
      widest,
      cut.reduce((sum, { mbps }) => sum + mbps, 0),
    );
    bound = Math.max(bound, (8 * (total + (cuts - 1) * largest)) / (1e6 * widest));
    for (const { to } of cut) passed.add(to);
  }
  return bound;
}

/** The sites that a maximum flow from `sources` can still reach, by Edmonds and Karp's method. */
function behindNarrowestCut(sources: Set<Site>, destination: Site): Site[] {
  const flows = new Map<Link, number>();
  const spare = (link: Link, toward: Site): number =>
    toward === link.to ? link.mbps - (flows.get(link) ?? 0) : (flows.get(link) ?? 0);
  const across = (link: Link, site: Site): Site => (site === link.to ? link.from : link.to);
  for (;;) {
    const reachedBy = new Map<Site, Link | undefined>([...sources].map((site) => [site, undefined]));
    for (const site of reachedBy.keys()) {
      for (const link of [...site.outbound, ...site.inbound]) {
        const next = across(link, site);
        if (!reachedBy.has(next) && spare(link, next) > 1e-9 * link.mbps) reachedBy.set(next, link);
      }
    }
    if (!reachedBy.has(destination)) return [...reachedBy.keys()];
    const path: { link: Link; toward: Site }[] = [];
    for (let toward = destination, link = reachedBy.get(toward); link; link = reachedBy.get(toward)) {
      path.push({ link, toward });
      toward = across(link, toward);
    }
    const added = Math.min(...path.map(({ link, toward }) => spare(link, toward)));
    for (const { link, toward } of path)
      flows.set(link, (flows.get(link) ?? 0) + (toward === link.to ? added : -added));
  }
}
