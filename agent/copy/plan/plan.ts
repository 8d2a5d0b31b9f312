import { InputError } from '../../../logs/input-error.js';
import type { Declared } from '../../drivers/driver.js';
import { asTransferError, TransferError } from '../../drivers/transfer-error.js';
import { asFolder, childOf, isFolder, nameOf } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import { type Demand, type FileJob, isPending } from '../file-job.js';
import { MIN_SIZE_TO_CUT } from '../flow/queue.js';
import { LOOKUPS_AT_ONCE, type Route } from '../route.js';
import { refuseConflicts, refuseSelfCopy } from './conflicts.js';
import type { Routes } from './routes.js';
import { estimateSizes } from './sizes.js';
import { isPlainName, NOT_A_FILE, walk } from './walk.js';

/** A source and its destination, as locations. */
export type Pair = [source: string, destination: string, declared?: Declared, demand?: Demand];

/**
 * Finds every file that the pairs stand for, and adds it to its route. Nothing is written.
 * A lone pair is read as cp reads it; the lines of a list are taken at their word, which spares a look-up for each.
 */
export async function plan(pairs: Pair | AsyncIterable<Pair>, routes: Routes): Promise<void> {
  const isLone = Array.isArray(pairs);
  const folderPairs: [Route, Pair][] = [];
  for await (const [source, destination, declared, demand] of isLone ? [pairs] : pairs) {
    const route = await routes.between(source, destination);
    if (isFolder(source)) folderPairs.push([route, [source, asFolder(destination)]]);
    else if (demand) route.files.push(Object.assign(route.newFile(source, destination), { demand, size: demand.size }));
    else route.files.push(declare(route.newFile(source, destination), declared, route));
  }

  for (const route of routes.all) {
    const named = await mapLimited(route.files, LOOKUPS_AT_ONCE, async (file) => {
      const outcome = await examine(route, file, isLone);
      if (!Array.isArray(outcome)) return outcome;
      folderPairs.push([route, outcome]);
      return null;
    });
    route.files = named.filter((file) => file !== null);
  }
  for (const [route, [source, destination]] of folderPairs) {
    await refuseSelfCopy(route, source, destination);
    await walk(route, source, destination);
  }

  for (const route of routes.all) {
    for (const file of route.files.filter(isPending)) {
      const objection = (route.service ?? route.storage).objectionTo(file.destination);
      if (objection) file.fail(objection);
      else route.folders.add(file.destinationFolder);
    }
  }
  await refuseConflicts(routes.all);
  for (const route of routes.all) await estimateSizes(route);
}

function declare(file: FileJob, declared: Declared | undefined, route: Route): FileJob {
  if (!declared) return file;
  if (!route.service) throw new InputError(`${route.tool} cannot take a bulk-submission file: give --fts-endpoint`);
  return Object.assign(file, { declared, size: declared.size });
}

/** Gives the job for a named file, with its destination spelled out, or a pair of folders if it proves to be one. */
async function examine(route: Route, named: FileJob, isLone: boolean): Promise<FileJob | Pair> {
  const { source, destination } = named;
  let file = named;
  const mayMoveInParts = (named.demand?.size ?? 0) >= MIN_SIZE_TO_CUT;
  try {
    const [stat, existing] = await Promise.all([
      isLone || mayMoveInParts || route.driver.capabilities.cheapChecks ? route.statSource(source) : null,
      isLone && !route.service ? route.statDestination(destination) : null,
    ]);
    if (stat?.kind === 'folder' && named.demand) throw new TransferError('permanent', 'it is a folder');
    if (stat?.kind === 'folder') return [asFolder(source), asFolder(inside(destination, source))];
    if (stat?.kind === 'other') throw NOT_A_FILE;
    if (isFolder(destination) || existing?.kind === 'folder') file = route.newFile(source, inside(destination, source));
    if (stat) file.describe(stat);
  } catch (error) {
    file.fail(asTransferError(error).message);
    return file;
  }
  if (isLone) await refuseSelfCopy(route, source, file.destination);
  return file;
}

function inside(folder: string, source: string): string {
  const name = nameOf(source);
  if (!isPlainName(name)) throw new TransferError('permanent', 'it has no name that can be used inside a folder');
  return childOf(asFolder(folder), name);
}
