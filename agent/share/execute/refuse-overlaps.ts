import { realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { type Pair, plan } from '../../copy/plan/plan.js';
import { Routes } from '../../copy/plan/routes.js';
import type { Settings } from '../../copy/settings.js';
import { asFolder, childOf, displayed, endpointOf, isFolder, nameOf, pathOf, schemeOf } from '../../location.js';
import type { Transfer } from './pairs.js';

/** A server that does not answer is for its own copy to report. */
const BRIEFLY = { retries: 0, stallSeconds: 10 };

/** Refuses requests of which one writes where another reads or writes. Each copy would report its own files whole. */
export async function refuseOverlaps(transfers: Transfer[], settings: Settings): Promise<void> {
  const ends = await Promise.all(
    transfers.map(async ({ request: { id }, pair: [source, destination] }) => {
      const target = isFolder(destination) && !isFolder(source) ? childOf(destination, nameOf(source)) : destination;
      return { id, reads: await placeOf(source), writes: await placeOf(target) };
    }),
  );
  for (const { id, writes } of ends) {
    const writer = ends.find((other) => other.id !== id && other.writes.startsWith(writes));
    if (writer) {
      throw new InputError(
        `Requests ${id} and ${writer.id} may both write to ${writer.writes.slice(0, -1)}. Give each a destination of its own`,
      );
    }
    const reader = ends.find(({ reads }) => writes.startsWith(reads) || reads.startsWith(writes));
    if (reader) {
      throw new InputError(`Request ${id} writes to ${writes.slice(0, -1)}, where request ${reader.id} reads`);
    }
  }
  await refuseOnServers(transfers, settings);
}

/** One spelling for a place, which ends in a slash. Only a local one's symbolic links can be followed from here. */
async function placeOf(url: string): Promise<string> {
  return schemeOf(url) === 'file' ? join(await resolved(pathOf(url)), '/') : displayed(asFolder(url));
}

const resolved = (path: string): Promise<string> =>
  realpath(path).catch(async () =>
    dirname(path) === path ? path : join(await resolved(dirname(path)), basename(path)),
  );

/** Lists the requests that meet at a server as one copy, whose checks see through a folder's other names. */
async function refuseOnServers(transfers: Transfer[], settings: Settings): Promise<void> {
  const meet = ({ pair: [, destination] }: Transfer, { pair }: Transfer): boolean =>
    pair.some((end) => endpointOf(end) === endpointOf(destination) && [end, destination].some(isRemote));
  const suspects = transfers.filter((one) =>
    transfers.some((other) => other !== one && (meet(one, other) || meet(other, one))),
  );
  if (suspects.length === 0) return;
  async function* pairs(): AsyncIterable<Pair> {
    for (const { pair } of suspects) yield pair;
  }
  const routes = new Routes({ ...settings, ...BRIEFLY, onWarning: undefined });
  const interrupt = (): void => routes.stop('interrupted');
  settings.signal?.addEventListener('abort', interrupt);
  try {
    await plan(pairs(), routes);
  } finally {
    settings.signal?.removeEventListener('abort', interrupt);
    await routes.close();
  }
}

const isRemote = (url: string): boolean => schemeOf(url) !== 'file';
