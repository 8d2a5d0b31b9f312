import { InputError } from '../../../logs/input-error.js';
import { type Network, siteNames } from '../../../online/network/network.js';
import { isUrl } from '../../location.js';
import { redact } from '../../secrets.js';

/** A site that is named by a URL or a path needs no url besides. Names are printed and stored, so none may hold a secret. */
export function withOwnUrls(network: Network): Network {
  const declared = new Map(network.sites.map((site) => [site.name, site]));
  const sites = siteNames(network).map((name) => {
    if (redact(name) !== name) {
      const advice = "Name it plainly, and put them in the site's url in a --network file";
      throw new InputError(`Site ${redact(name)} has credentials or a query in its name. ${advice}`);
    }
    const site = declared.get(name) ?? { name };
    return site.url === undefined && (isUrl(name) || /^\.{0,2}\//.test(name)) ? { ...site, url: name } : site;
  });
  return { ...network, sites };
}
