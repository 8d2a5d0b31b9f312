import { InputError } from '../../../logs/input-error.js';
import type { Network } from '../../../online/network/network.js';
import { toolFor } from '../../drivers/registry.js';
import { isFolder, parentOf, toLocation } from '../../location.js';
import { Places } from '../../network/places.js';
import { withOwnUrls } from '../../network/with-own-urls.js';
import type { WrittenRequest } from '../requests.js';

export interface Transfer {
  request: WrittenRequest;
  /** The source and the destination, as locations. */
  pair: [string, string];
}

/** What each request copies. */
export function transfersOf(network: Network, requests: WrittenRequest[], wantedTool?: string): Transfer[] {
  const places = new Places(withOwnUrls(network));
  return requests.map((request) => {
    try {
      const pair = pairOf(request, places);
      if (toolFor(...pair, wantedTool) === 'fts') throw new InputError('it needs FTS3, which cannot be held to a rate');
      return { request, pair };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Request ${request.id}: ${error.message}`) : error;
    }
  });
}

function pairOf({ from, to, source, destination, path }: WrittenRequest, places: Places): Transfer['pair'] {
  if (path !== undefined) {
    if ((source ?? destination) !== undefined)
      throw new InputError('expected a path, or else a source and a destination');
    if (
      path
        .replace(/\/$/, '')
        .split('/')
        .some((name) => /^\.{0,2}$/.test(name))
    ) {
      throw new InputError("path: expected one below the sites' urls, with no leading slash, . or ..");
    }
    // With no slash it may be a file or a folder, and either goes into the folder above under its own name.
    const target = places.urlOf(to, path);
    return [places.urlOf(from, path), isFolder(target) ? target : parentOf(target)];
  }
  const endAt = (site: string, key: string, given?: string): string => {
    if (given !== undefined) return toLocation(given);
    if (places.has(site)) return places.folderOf(site);
    throw new InputError(`--execute needs its ${key}, or a url for site ${site} in the network file`);
  };
  return [endAt(from, 'source', source), endAt(to, 'destination', destination)];
}
