import { type Link, linkKey, type Network, siteNames } from '../../online/network/network.js';
import { type Random, shuffled } from '../../online/replay/random.js';
import type { ShareRequest } from '../../online/share/requests.js';

/** Between random sites, of 10 GB to 1 TB. A third have an upper bound, and a fifth a small lower one. */
export function randomRequests(network: Network, count: number, random: Random): ShareRequest[] {
  return Array.from({ length: count }, (_, index) => {
    const [from = '', to = ''] = shuffled(siteNames(network), random);
    const maxMbps = random() < 1 / 3 ? Math.round(50 + 3000 * random()) : undefined;
    const minMbps = random() < 1 / 5 ? Math.round(1 + 9 * random()) : undefined;
    return { id: `r${index + 1}`, from, to, bytes: Math.round(1e10 * 100 ** random()), minMbps, maxMbps };
  });
}

/** A ring with as many random chords as sites, whose links run both ways at 100 Mbps to 100 Gbps. */
export function randomMesh(sites: number, random: Random): Network {
  const links = new Map<string, Link>();
  const pick = (count: number): number => Math.floor(random() * count);
  for (let site = 0; site < sites; site++) {
    for (const other of [(site + 1) % sites, (site + 2 + pick(sites - 2)) % sites]) {
      const [from, to, mbps] = [`s${site}`, `s${other}`, Math.round(100 * 1000 ** random())];
      links.set(linkKey({ from, to }), { from, to, mbps });
      links.set(linkKey({ from: to, to: from }), { from: to, to: from, mbps });
    }
  }
  return { links: [...links.values()], groups: [], sites: [] };
}
