import { hostname } from 'node:os';
import { posix } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { displayed, endpointOf, isFolder, pathOf, withAncestors, withoutCredentials } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import { type FileJob, isPending } from '../file-job.js';
import { LOOKUPS_AT_ONCE, type Route } from '../route.js';

/** Refuses a file copied onto itself, and a folder copied onto or into itself, under whatever names. */
export async function refuseSelfCopy(route: Route, source: string, destination: string): Promise<void> {
  if (machineOf(route.source) !== machineOf(route.destination)) return;
  const places = isFolder(source) ? withAncestors(destination) : [destination];
  if (await isAmong(route, source, places)) {
    const where = isFolder(source) ? 'onto or into' : 'onto';
    throw new InputError(`Cannot copy ${displayed(source)} ${where} itself (${displayed(destination)})`);
  }
}

async function isAmong(route: Route, source: string, places: string[]): Promise<boolean> {
  if (route.service) {
    // Only a copy onto its source destroys anything, so only that is refused on suspicion.
    const suspects = route.source === route.destination ? places : places.slice(0, 1);
    return suspects.map(unseenKey).includes(unseenKey(source));
  }
  if (!route.driver.capabilities.cheapChecks) return false;
  const [own, ...others] = await Promise.all([
    route.statSource(source).catch(() => null),
    ...places.map((place) => route.statDestination(place).catch(() => null)),
  ]);
  return places.some(
    (place, index) =>
      withoutCredentials(place) === withoutCredentials(source) ||
      (own?.identity !== undefined && own.identity === others[index]?.identity),
  );
}

/** For a place that cannot be looked at. One storage often serves the same paths under several schemes and ports. */
const unseenKey = (url: string): string => `${machineOf(url)} ${posix.normalize(pathOf(url).replace(/^.*\?SFN=/, ''))}`;

/**
 * Refuses two sources aimed at one destination, and a destination that is also a source, since the outcome of either
 * would depend on the order. A pair that is merely repeated is kept once.
 */
export async function refuseConflicts(routes: readonly Route[]): Promise<void> {
  const claims = new Map<string, Map<string, FileJob>>();
  for (const route of routes) {
    const keys = await folderKeys(route, 'destination', [...route.folders]);
    route.files = route.files.filter((file) => {
      const key = keys.get(file.destinationFolder);
      if (!key || !isPending(file)) return true;
      const names = claims.get(key) ?? new Map<string, FileJob>();
      const rival = names.get(file.destinationName);
      claims.set(key, names.set(file.destinationName, file));
      if (rival && rival.source !== file.source) {
        const both = `${displayed(rival.source)} and ${displayed(file.source)}`;
        throw new InputError(`Two sources are aimed at ${displayed(file.destination)}: ${both}`);
      }
      return !rival;
    });
  }

  refuseUnseenOverlap(routes.flatMap(({ service, files }) => (service ? files : [])));

  const written = new Set(routes.map((route) => machineOf(route.destination)));
  for (const route of routes.filter(({ service, source }) => !service && written.has(machineOf(source)))) {
    const keys = await folderKeys(route, 'source', [...new Set(route.files.map((file) => file.sourceFolder))]);
    for (const file of route.files) {
      const writer = claims.get(keys.get(file.sourceFolder) ?? '')?.get(file.sourceName);
      if (writer) throw overlap(file.source, file, writer);
    }
  }
}

/** A service removes a destination before it writes there, and each scheme has its own way to escape a name. */
function refuseUnseenOverlap(files: readonly FileJob[]): void {
  const writers = new Map(files.filter(isPending).map((file) => [unseenKey(file.destination), file]));
  for (const file of files) {
    for (const source of [file.source, ...(file.declared?.replicas ?? [])]) {
      const writer = writers.get(unseenKey(source));
      if (writer) throw overlap(source, file, writer);
    }
  }
}

function overlap(source: string, reader: FileJob, writer: FileJob): InputError {
  return new InputError(
    writer === reader
      ? `Cannot copy ${displayed(source)} onto itself`
      : `${displayed(source)} is a source, and the destination of ${displayed(writer.source)}`,
  );
}

/** One key for all the names of a folder, such as those that symbolic links give it. */
async function folderKeys(
  route: Route,
  end: 'source' | 'destination',
  folders: string[],
): Promise<Map<string, string>> {
  if (route.service) return new Map(folders.map((folder) => [folder, unseenKey(folder)]));
  const storage = end === 'source' ? route.driver.source : route.storage;
  const canAsk = end === 'destination' || route.driver.capabilities.cheapChecks;
  const keyOf = async (folder: string): Promise<[string, string]> => {
    const stat = canAsk ? await storage.stat(folder).catch(() => null) : null;
    return [folder, stat?.identity ? `${machineOf(folder)} ${stat.identity}` : withoutCredentials(folder)];
  };
  return new Map(await mapLimited(folders, LOOKUPS_AT_ONCE, keyOf));
}

const THIS_MACHINE = hostname().toLowerCase();

function machineOf(url: string): string {
  const endpoint = endpointOf(url).replace(/\.$/, '');
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(endpoint) ? THIS_MACHINE : endpoint;
}
