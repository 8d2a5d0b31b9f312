import { type Network, siteNames } from '../../online/network/network.js';
import { isUrl } from '../location.js';

/** A site that is named by a URL or a path needs no url besides. */
export function withOwnUrls(network: Network): Network {
  const declared = new Map(network.sites.map((site) => [site.name, site]));
  const sites = siteNames(network).map((name) => {
    const site = declared.get(name) ?? { name };
    return site.url === undefined && (isUrl(name) || /^\.{0,2}\//.test(name)) ? { ...site, url: name } : site;
  });
  return { ...network, sites };
}
