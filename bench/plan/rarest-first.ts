import type { Network } from '../../online/network/network.js';
import type { Hop, Plan, PlanRequest } from '../../online/plan/request.js';
import { type Random, shuffled } from '../../online/replay/random.js';

/**
 * The paper's peer-to-peer baseline, written again from its description: whenever a link into the destination is free,
 * it takes the file at its site that the fewest sites have, ties at random. It knows no relays and no groups.
 */
export function rarestFirst(network: Network, { destination, files }: PlanRequest, random: Random): Plan {
  const rarestLast = shuffled(files, random).sort((a, b) => b.sources.length - a.sources.length);
  let observers = network.links
    .filter(({ to }) => to === destination)
    .map((link) => ({ link, freeAt: 0, waiting: rarestLast.filter(({ sources }) => sources.includes(link.from)) }));
  const taken = new Set(files.filter(({ sources }) => sources.includes(destination)));
  const hops: Hop[] = [];
  while (observers.length > 0) {
    const next = observers.reduce((first, each) => (each.freeAt < first.freeAt ? each : first));
    const file = next.waiting.pop();
    if (!file) observers = observers.filter((each) => each !== next);
    if (!file || taken.has(file)) continue;
    taken.add(file);
    const start = next.freeAt;
    next.freeAt += (8 * file.bytes) / (1e6 * next.link.mbps);
    hops.push({ file: file.name, from: next.link.from, to: destination, start, end: next.freeAt });
  }
  return { makespanSeconds: hops.reduce((last, { end }) => Math.max(last, end), 0), lowerBoundSeconds: 0, hops };
}
