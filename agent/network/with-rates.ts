import { InputError } from '../../logs/input-error.js';
import type { Knowledge } from '../../offline/knowledge.js';
import { describeLink, type Ends, linkKey, type Network } from '../../online/network/network.js';
import { knowsEndpoint } from '../../online/query.js';
import { recommend } from '../recommend.js';
import { redact } from '../secrets.js';
import type { SiteRules } from '../site/site.js';
import type { DeclaredNetwork } from './schema.js';

/** What will cross the links. Without it, a rate is for the path's typical files. */
export interface Dataset {
  files: number;
  bytes: number;
}

/** Gives each link that lacks a rate the throughput that `recommend` expects on its path. It does no I/O. */
export function withRates(
  declared: DeclaredNetwork,
  knowledge: Knowledge,
  site?: SiteRules,
  dataset?: Dataset,
): Network {
  const { links, groups = [], sites = [] } = declared;
  const urls = new Map(sites.map(({ name, url }) => [name, url]));
  const endpoint = (name: string): string => (knowsEndpoint(knowledge, name) ? name : (urls.get(name) ?? name));

  function expectedOn(link: Ends): number {
    const path = { source: endpoint(link.from), destination: endpoint(link.to), site };
    const throughputMbps =
      recommend(knowledge, { ...path, ...dataset }).throughputMbps ?? recommend(knowledge, path).throughputMbps;
    if (throughputMbps !== null) return throughputMbps;
    const advice = 'Give the link its mbps in a --network file, or ingest logs of that path and analyze them';
    throw new InputError(`No rate is known for ${redact(describeLink(link))}. ${advice}`);
  }
  return { links: links.map((link) => ({ ...link, mbps: link.mbps ?? expectedOn(link) })), groups, sites };
}

/** Stands in for a network file: a link for each pair of sites, with no rate yet. */
export function directLinks(pairs: Ends[]): DeclaredNetwork {
  const links = pairs.filter(({ from, to }) => from !== to).map(({ from, to }) => ({ from, to }));
  return { links: [...new Map(links.map((link) => [linkKey(link), link])).values()] };
}
