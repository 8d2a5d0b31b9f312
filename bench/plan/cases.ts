import { type Network, siteNames } from '../../online/network/network.js';
import type { PlanRequest } from '../../online/plan/request.js';
import { type Random, shuffled } from '../../online/replay/random.js';

export interface Case {
  network: Network;
  request: PlanRequest;
}

export type Sizes = keyof typeof SIZES;

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

export const SIZES = {
  equal: () => 1e9,
  uniform: (random: Random) => 1e8 + 1e10 * random(),
  'log-uniform': (random: Random) => 1e6 * 1e4 ** random(),
  'log-normal': (random: Random) => 2e8 * Math.exp(2 * normal(random)),
  'three sizes': (random: Random) =>
    [1e7, 1e7, 1e7, 1e7, 1e7, 1e7, 1e9, 1e9, 1e9, 2e10][Math.floor(10 * random())] ?? 0,
};

export const pick = <T>(items: readonly T[], random: Random): T => items[Math.floor(random() * items.length)] as T;

/** The chances of a copy at each site in the paper's weighted case. */
const WEIGHTS = [1, 0.6, 0.01, 0.01];

export const PAPER_CASES = {
  distinct: (sites: string[], random: Random) => [pick(sites, random)],
  weighted: (sites: string[], random: Random) => sites.filter((_, site) => random() < (WEIGHTS[site] ?? 0)),
  shared: (sites: string[]) => sites,
};

/** Four sites with direct links to a fifth. The paper does not give its slowdown factors, so they are drawn from 1 to 8. */
export function paperCase(kind: keyof typeof PAPER_CASES, files: number, sizes: Sizes, random: Random): Case {
  const sites = ['A', 'B', 'C', 'D'];
  const links = sites.map((from) => ({ from, to: 'Z', mbps: 1000 / Math.ceil(8 * (1 - random())) }));
  const request = requestOf('Z', files, sizes, () => PAPER_CASES[kind](sites, random), random);
  return { network: { links, groups: [], sites: [] }, request };
}

export interface Spread {
  files: number;
  sizes: Sizes;
  /** How many sites hold any file. By default, all but the destination. */
  holders?: number;
  copies: [least: number, most: number];
}

/** Files scattered over a network, for a destination drawn at random. */
export function scattered(network: Network, { files, sizes, holders, copies }: Spread, random: Random): Case {
  const [destination = '', ...others] = shuffled(siteNames(network), random);
  const sites = others.slice(0, holders);
  const [least, most] = copies;
  const sourcesOf = () => shuffled(sites, random).slice(0, least + Math.floor(random() * (most - least + 1)));
  return { network, request: requestOf(destination, files, sizes, sourcesOf, random) };
}

/** A ring with as many chords as sites, at mixed rates. */
export function mesh(sites: number, random: Random): Network {
  const pairs = new Map<string, [number, number]>();
  for (let site = 0; site < sites; site++) {
    for (const other of [(site + 1) % sites, Math.floor(random() * sites)]) {
      if (other !== site) pairs.set([site, other].sort().join(), [site, other]);
    }
  }
  const links = [...pairs.values()].flatMap(([a, b]) => {
    const mbps = pick([1000, 2500, 10_000, 10_000, 40_000], random);
    return [
      { from: `s${a}`, to: `s${b}`, mbps },
      { from: `s${b}`, to: `s${a}`, mbps },
    ];
  });
  return { links, groups: [], sites: [] };
}

/** The links into each site share a router, which takes 60% of their sum or else the fastest of them. */
export function withRouters({ links, sites }: Network): Network {
  const groups = [...new Set(links.map(({ to }) => to))].map((name) => {
    const rates = links.filter(({ to }) => to === name).map(({ mbps }) => mbps);
    return { name, mbps: Math.max(...rates, 0.6 * rates.reduce((sum, mbps) => sum + mbps)) };
  });
  return { links: links.map((link) => ({ ...link, group: link.to })), groups, sites };
}

export const withStorage = (network: Network, storageBytes: number): Network => ({
  ...network,
  sites: siteNames(network).map((name) => ({ name, storageBytes })),
});

function requestOf(destination: string, count: number, sizes: Sizes, sourcesOf: () => string[], random: Random) {
  const fileOf = (_: unknown, index: number) => ({
    name: `f${index}`,
    bytes: Math.ceil(SIZES[sizes](random)),
    sources: sourcesOf(),
  });
  return { destination, files: Array.from({ length: count }, fileOf) };
}
