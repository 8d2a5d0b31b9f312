import { groupBy } from '../../offline/statistics.js';
import { asTransferError } from '../drivers/transfer-error.js';
import { displayed, nameOf, parentOf } from '../location.js';
import { mapLimited } from '../map-limited.js';
import { type FileJob, isPending } from './file-job.js';
import { LOOKUPS_AT_ONCE, type Route } from './route.js';

const FLUSHES_AT_ONCE = 8;
export const NAMES_MERGED =
  'the destination cannot tell its name from that of another file, which differs only in letter case';

/** Makes a route's destination folders. The files of one that cannot be made fail with it. */
export async function makeFolders(route: Route): Promise<void> {
  const errors = new Map<string, string>();
  // Parents sort before their children, so most folders are made at the first try.
  await mapLimited([...route.folders].sort(), LOOKUPS_AT_ONCE, async (folder) => {
    try {
      await route.atDestination((destination) => destination.makeFolder(folder));
    } catch (error) {
      const { kind, message } = asTransferError(error);
      errors.set(folder, kind === 'fatal' ? message : `cannot make the destination folder: ${message}`);
    }
  });

  const unreported = new Map(errors);
  for (const file of route.files) {
    const error = errors.get(file.destinationFolder);
    if (error && isPending(file)) file.fail(error);
    unreported.delete(file.destinationFolder);
  }
  for (const [folder, error] of unreported) route.fail(folder, error);
}

/** A service makes only the folders that its files need. */
export function warnOfEmptyFolders(route: Route, warn: (message: string) => void): void {
  const empty = new Set(route.folders);
  for (const folder of route.folders) empty.delete(parentOf(folder));
  for (const file of route.files) empty.delete(file.destinationFolder);
  for (const folder of empty) warn(`${route.tool} cannot make the empty folder ${displayed(folder)}`);
}

/** Forces the new names to disk, and fails files whose names the destination took for one and the same. */
export async function finishFolders(route: Route): Promise<void> {
  if (route.patience.signal.aborted) return;
  // Not every file system can flush a folder, and a name that is lost to a power cut leaves the old file in place.
  await mapLimited([...route.folders], FLUSHES_AT_ONCE, (folder) => route.storage.flush(folder).catch(() => {}));

  const finished = route.files.filter(({ state }) => state === 'done' || state === 'kept');
  for (const files of groupBy(finished, (file) => file.destinationFolder).values()) {
    for (const alike of groupBy(files, foldedName).values()) if (alike.length > 1) await failIfMerged(route, alike);
  }
}

const foldedName = ({ destinationName }: FileJob): string =>
  (destinationName.includes('%') ? nameOf(`file:///${destinationName}`).normalize() : destinationName).toLowerCase();

async function failIfMerged(route: Route, files: FileJob[]): Promise<void> {
  const stats = await Promise.all(files.map((file) => route.statDestination(file.destination).catch(() => null)));
  const identities = stats.map((stat) => stat?.identity);
  for (const [index, file] of files.entries()) {
    const identity = identities[index];
    if (identity && identities.indexOf(identity) !== identities.lastIndexOf(identity)) {
      file.fail(NAMES_MERGED);
    }
  }
}
