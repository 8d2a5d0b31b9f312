import type { Network } from '../network/network.js';
import { siteNames } from '../network/network.js';
import { siteChecker } from '../network/site-checker.js';
import type { BusySeconds, File, Group, Link, Problem, Site } from './problem.js';
import { refuseUnreachable } from './reachability.js';
import type { PlanRequest } from './request.js';

/** Throws an InputError that names an unknown site, or the files that cannot reach the destination. */
export function pose(network: Network, request: PlanRequest, busy?: BusySeconds): Problem & { empty: File[] } {
  const check = siteChecker(network);
  check(request.destination, 'The destination');
  for (const { name, sources } of request.files) for (const source of sources) check(source, `File ${name}`);

  const wanted = request.files.filter(({ sources }) => !sources.includes(request.destination));
  const totalBytes = wanted.reduce((sum, { bytes }) => sum + bytes, 0);
  const storage = new Map(network.sites.map(({ name, storageBytes }) => [name, storageBytes ?? Infinity]));
  const sites = siteNames(network).map((name, index): Site => {
    const room = storage.get(name) ?? Infinity;
    const binds = name !== request.destination && room < totalBytes;
    return { index, name, room: binds ? room : Infinity, inbound: [], outbound: [] };
  });
  const byName = new Map(sites.map((site) => [site.name, site]));
  const siteOf = (name: string): Site => byName.get(name) as Site;
  const destination = siteOf(request.destination);

  const files = withSharedSources(wanted, siteOf);
  const problem = { sites, ...linkUp(network, siteOf, destination, busy), destination, files };
  refuseUnreachable(problem);
  return { ...problem, files: files.filter(({ bytes }) => bytes > 0), empty: files.filter(({ bytes }) => bytes === 0) };
}

/** The largest first, with files that are alike side by side. */
function withSharedSources(files: PlanRequest['files'], siteOf: (name: string) => Site): File[] {
  const sets = new Map<string, { sources: Site[]; rank: number }>();
  return files
    .map(({ name, bytes, sources }) => {
      const sites = [...new Set(sources)].map(siteOf).sort((a, b) => a.index - b.index);
      const key = sites.map(({ index }) => index).join();
      const set = sets.get(key) ?? { sources: sites, rank: sets.size };
      sets.set(key, set);
      return { file: { name, bytes, sources: set.sources }, rank: set.rank };
    })
    .sort((a, b) => b.file.bytes - a.file.bytes || a.rank - b.rank)
    .map(({ file }) => file);
}

function linkUp(network: Network, siteOf: (name: string) => Site, destination: Site, busy?: BusySeconds) {
  const shared = new Map(network.groups.map(({ name, mbps }) => [name, { mbps, links: [] as Link[] }]));
  const links: Link[] = [];
  for (const declared of network.links) {
    const group = declared.group === undefined ? undefined : shared.get(declared.group);
    const mbps = Math.min(declared.mbps, group?.mbps ?? Infinity);
    const [from, to] = [siteOf(declared.from), siteOf(declared.to)];
    if (mbps === 0 || from === destination) continue;
    const link = { index: links.length, from, to, mbps, freeAt: busy?.(declared) ?? 0 };
    for (const list of [links, from.outbound, to.inbound, group?.links]) list?.push(link);
  }
  const groups = [...shared.values()]
    .filter((group) => group.links.reduce((sum, { mbps }) => sum + mbps, 0) > group.mbps)
    .map((group, index): Group => ({ index, ...group }));
  for (const group of groups) for (const link of group.links) link.group = group;
  return { links, groups };
}
