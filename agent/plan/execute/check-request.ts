import { InputError } from '../../../logs/input-error.js';
import type { Network } from '../../../online/network/network.js';
import { siteChecker } from '../../../online/network/site-checker.js';
import type { PlanRequest, RequestedFile } from '../../../online/plan/request.js';
import { isPlainName } from '../../copy/plan/walk.js';
import { displayed, withoutCredentials } from '../../location.js';
import type { Places } from '../../network/places.js';

/** Refuses a request that could be planned, but not carried out without harm. */
export function checkRequest(request: PlanRequest, network: Network, places: Places): void {
  const checkSite = siteChecker(network);
  checkSite(request.destination, 'The destination');
  const names = new Set(request.files.map(({ name }) => name));
  for (const file of request.files) {
    for (const source of file.sources) checkSite(source, `File ${file.name}`);
    checkFile(file, names);
  }
  refuseOverlap(request, places);
}

function checkFile({ name, bytes }: RequestedFile, names: ReadonlySet<string>): void {
  const parts = name.split('/');
  if (!parts.every(isPlainName) || /\p{Cs}/u.test(name)) {
    throw new InputError(`File ${name}: expected a path under a site's folder, with no empty part, "." or ".."`);
  }
  if (!Number.isSafeInteger(bytes))
    throw new InputError(`File ${name}: expected its exact size, but got ${bytes} bytes`);
  const folder = parts.map((_, count) => parts.slice(0, count).join('/')).find((path) => names.has(path));
  if (folder) throw new InputError(`File ${name}: its folder ${folder} is listed as a file too`);
}

function refuseOverlap({ destination, files }: PlanRequest, places: Places): void {
  const placeOf = (site: string, name: string): string => {
    const url = withoutCredentials(places.urlOf(site, name));
    if (name.startsWith('~') && /^\w*ftp:\/\/[^/]*\/$/.test(places.folderOf(site))) {
      throw new InputError(`File ${name}: at ${site}, a GridFTP server would take the ~ for a home folder`);
    }
    return url;
  };
  places.folderOf(destination);
  const written = new Map(files.map(({ name }) => [placeOf(destination, name), name]));
  for (const { name, sources } of files) {
    for (const site of sources.filter((each) => each !== destination && places.has(each))) {
      const url = placeOf(site, name);
      if (!written.has(url)) continue;
      throw new InputError(`${displayed(url)} is a source at ${site}, and the destination of ${written.get(url)}`);
    }
  }
}
