import { InputError } from '../../logs/input-error.js';
import { describeBytes } from '../wording.js';
import type { File, Problem, Site } from './problem.js';

const MOST_LISTED = 10;

/** Refuses files that have no route, or that are too large for a relay on every route. */
export function refuseUnreachable(problem: Problem): void {
  const widest = widestRoutes(problem);
  const widestFor = ({ sources }: File): Site | undefined =>
    sources.flatMap((site) => widest.get(site) ?? []).sort((a, b) => b.room - a.room)[0];
  const stuck = problem.files.filter(({ bytes, sources }) => !sources.some((site) => bytes <= roomOf(widest, site)));
  if (stuck.length === 0) return;

  const { name: destination } = problem.destination;
  const lines = stuck.slice(0, MOST_LISTED).map((file) => {
    const relay = widestFor(file);
    const sources = file.sources.map(({ name }) => name).join(' or ');
    if (file.sources.length === 0) return `File ${file.name} has no source`;
    if (!relay) return `File ${file.name} cannot reach ${destination}: no route leads there from ${sources}`;
    const [size, room] = [file.bytes, relay.room].map(
      describeBytes(file.bytes) === describeBytes(relay.room) ? (bytes) => `${bytes} B` : describeBytes,
    );
    return `File ${file.name} (${size}) is too large for a relay on every route from ${sources} to ${destination}: at best, ${relay.name} has room for ${room}`;
  });
  if (stuck.length > MOST_LISTED) lines.push(`...and ${stuck.length - MOST_LISTED} more`);
  throw new InputError(lines.join('\n'));
}

const roomOf = (widest: Map<Site, Site>, site: Site): number => widest.get(site)?.room ?? -1;

/** For each site that has a route, the tightest site ahead on the route with the most room. */
function widestRoutes({ destination }: Problem): Map<Site, Site> {
  const widest = new Map([[destination, destination]]);
  const pending = new Set([destination]);
  for (const site of pending) {
    pending.delete(site);
    const ahead = widest.get(site) ?? site;
    const tightest = site.room < ahead.room ? site : ahead;
    for (const { from } of site.inbound) {
      if (tightest.room <= roomOf(widest, from)) continue;
      widest.set(from, tightest);
      pending.add(from);
    }
  }
  return widest;
}
