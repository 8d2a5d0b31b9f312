import { posix } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import type { RequestedFile } from '../../../online/plan/request.js';
import { LOOKUPS_AT_ONCE } from '../../copy/route.js';
import type { Stat } from '../../drivers/driver.js';
import { displayed, endpointOf, schemeOf } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import type { Context } from './context.js';

/**
 * Refuses what would overwrite a source, or write one file twice, through a folder that has two names, as one behind a
 * symbolic link has. A copy checks this too, but sees only the files of its own link.
 */
export async function refuseAliases(files: readonly RequestedFile[], context: Context): Promise<void> {
  const { destination, places } = context;
  const shown = (site: string, name: string): string => displayed(places.urlOf(site, name));
  const written = new Map<string, string>();
  for (const [name, key] of await keysAt(destination, files, context)) {
    const rival = written.get(key);
    if (rival) throw new InputError(`Files ${rival} and ${name} would both be written to ${shown(destination, name)}`);
    written.set(key, name);
  }

  for (const site of new Set(files.flatMap(({ sources }) => sources))) {
    if (!mayShareFolders(site, context)) continue;
    const held = files.filter(({ sources }) => sources.includes(site));
    for (const [name, key] of await keysAt(site, held, context)) {
      const writer = written.get(key);
      if (writer) throw new InputError(`${shown(site, name)} is a source at ${site}, and the destination of ${writer}`);
    }
  }
}

/** A web server does not say which folder it serves. */
function mayShareFolders(site: string, { destination, places }: Context): boolean {
  if (site === destination || !places.has(site) || schemeOf(places.folderOf(site)).startsWith('http')) return false;
  return endpointOf(places.folderOf(site)) === endpointOf(places.folderOf(destination));
}

/** Each file's name with a key for its place: the identity of the nearest folder that has one, and the path from there. */
function keysAt(site: string, files: readonly RequestedFile[], context: Context): Promise<[string, string][]> {
  const folders = new Map<string, Promise<{ key: string; isSeen: boolean }>>();
  const folderAt = (path: string) => {
    const folder = folders.get(path) ?? lookUp(path);
    folders.set(path, folder);
    return folder;
  };
  async function lookUp(path: string): Promise<{ key: string; isSeen: boolean }> {
    const parent = path === '.' ? { key: site, isSeen: true } : await folderAt(posix.dirname(path));
    const stat = parent.isSeen ? await statAt(site, path === '.' ? '' : `${path}/`, context).catch(() => null) : null;
    return { key: stat?.identity ?? `${parent.key}/${posix.basename(path)}`, isSeen: stat?.identity !== undefined };
  }
  return mapLimited(files, LOOKUPS_AT_ONCE, async ({ name }) => {
    const { key } = await folderAt(posix.dirname(name));
    return [name, posix.join(key, posix.basename(name))];
  });
}

async function statAt(site: string, path: string, { destination, access, places }: Context): Promise<Stat | null> {
  const route = await access.to({ from: site, to: destination }, site === destination ? 'to' : 'from');
  const url = places.urlOf(site, path);
  return site === destination ? route.statDestination(url) : route.statSource(url);
}
