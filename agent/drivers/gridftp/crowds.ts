import pLimit from 'p-limit';
import type { Destination, Source } from '../driver.js';
import { BulkStat } from './bulk-stat.js';

// Each keeps about a window of commands on the connection, so that other questions never wait behind more.
const STATS_AT_ONCE = 512;
const RENAMES_AT_ONCE = 256;

/** A server's files, for when the thousands of one batch are checked and named together. */
export function forCrowds(server: Source & Destination): Source & Destination {
  const [asking, renaming] = [pLimit(STATS_AT_ONCE), pLimit(RENAMES_AT_ONCE)];
  const bulk = new BulkStat({ list: server.list, stat: (url) => asking(server.stat, url) });
  let round: { renames: Promise<void>[]; ended: Promise<unknown> } | undefined;
  return {
    ...server,
    stat: (url) => bulk.stat(url),
    // Renames that were asked for together end together, so that the looks which follow can share a listing.
    async rename(...names) {
      if (!round) {
        const renames: Promise<void>[] = [];
        const gathered = new Promise(setImmediate).then(() => {
          round = undefined;
        });
        round = { renames, ended: gathered.then(() => Promise.allSettled(renames)) };
      }
      const own = renaming(server.rename, ...names);
      round.renames.push(own);
      await Promise.all([own, round.ended]);
    },
  };
}
