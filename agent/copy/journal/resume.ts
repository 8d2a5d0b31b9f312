import { asTransferError } from '../../drivers/transfer-error.js';
import { originOf, withoutCredentials } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import { type FileJob, isPending } from '../file-job.js';
import { endOf, gapsIn, totalLength } from '../ranges.js';
import { LOOKUPS_AT_ONCE, type Route } from '../route.js';
import type { Verifier } from '../verifier.js';
import { isHanded, type Staging } from './format.js';
import { type Journal, keyOf, sealOf } from './journal.js';

/** Takes over what earlier runs moved, as far as both ends still bear the journal out. */
export async function resume(route: Route, journal: Journal, verifier: Verifier): Promise<void> {
  if (journal.pasts.size === 0) return;
  await mapLimited(route.files, LOOKUPS_AT_ONCE, async (file) => {
    const key = keyOf(file);
    const past = journal.pasts.get(key);
    journal.pasts.delete(key);
    if (past === undefined || !isPending(file)) return;
    if (isHanded(past)) {
      journal.reset(file);
      return file.fail(
        'an earlier run gave it to a service, which may still be writing it. Once that is over, run again',
      );
    }
    try {
      if (file.size === null && (typeof past === 'number' || past.stored.length > 0)) {
        file.describe(await route.statSource(file.source));
      }
      if (typeof past === 'object') await resumeStaged(file, past, route, journal, verifier);
      else if (await isStillWhole(file, past, route, verifier)) file.state = 'kept';
    } catch (error) {
      file.fail(asTransferError(error).message);
    }
  });
}

/** Removes the staging files of sources that are no longer part of the copy. Call it after every route has resumed. */
export async function removeLeftovers(routes: readonly Route[], journal: Journal): Promise<void> {
  // A folder that could not be listed this time may hold files that are still wanted.
  if (routes.some((route) => route.failures.length > 0)) return;
  for (const [key, staging] of journal.pasts) {
    if (typeof staging === 'number' || isHanded(staging)) continue;
    const origin = originOf(staging.folder);
    const route = routes.find(({ destination, service }) => !service && withoutCredentials(destination) === origin);
    const path = staging.folder.slice(origin.length) + journal.stagingName(key);
    await route?.storage.remove(route.destination + path).catch(() => {});
  }
}

async function isStillWhole(file: FileJob, seal: number, route: Route, verifier: Verifier): Promise<boolean> {
  const copy = await route.statDestination(file.destination);
  if (copy?.kind !== 'file' || copy.size !== (file.size ?? copy.size) || sealOf(file, copy) !== seal) return false;
  if (file.demand) file.demand.copyVersion = copy.version;
  // Without a version, only its content can show that the source is as it was.
  return verifier.byChecksum ? verifier.matchesSource(file, file.destination, null) : file.version !== null;
}

async function resumeStaged(
  file: FileJob,
  past: Staging,
  route: Route,
  journal: Journal,
  verifier: Verifier,
): Promise<void> {
  const { stored, begun } = past;
  const size = file.size ?? 0;
  const stagedSize = (await route.statDestination(journal.stagingOf(file)))?.size ?? 0;
  // Without a version, nothing shows that the old parts and the new are of one file.
  const storedHolds = file.ranges && file.version !== null && file.version === past.version && file.size === past.size;
  file.stored = totalLength(stored);
  if (stagedSize > size || stored.some((range) => !storedHolds || endOf(range) > stagedSize)) {
    return verifier.discard(file);
  }

  const arrived = [...stored];
  for (const piece of begun) {
    const range = piece ?? { offset: 0, length: size };
    if (size === 0 || !(await verifier.hasArrived(file, piece))) continue;
    await verifier.storeRange(file, range);
    arrived.push(range);
  }
  if (arrived.length === 0) return verifier.discard(file);

  file.uncut = gapsIn(arrived, size);
  file.stored = size - totalLength(file.uncut);
  if (file.stored < size) return;
  try {
    await verifier.publish(file);
    file.state = 'done';
  } catch (error) {
    if (asTransferError(error).kind !== 'changed') throw error;
    await verifier.discard(file);
  }
}
