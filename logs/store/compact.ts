import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { acquireLock } from '../lock.js';
import { layoutOf, lockOfBatchLog } from './layout.js';
import { type BatchLogContents, listBatchLogs, readBatchLog } from './read-batch-log.js';
import { openSegments, writeSegment } from './segments.js';
import { loadTable } from './tables.js';
import { withWriteLock } from './write-lock.js';

/** Folds the batch logs of ended copies into a segment. While another process writes it does nothing: they can wait. */
export async function compactStore(home: string): Promise<void> {
  if ((await listBatchLogs(home)).length === 0) return;
  await withWriteLock(home, 0, async (connection) => {
    const ended = await endedLogs(home);
    // A compaction that was killed may have published its segment and left the logs.
    const folded = new Set((await openSegments(connection, home)).flatMap(({ foldedLogs }) => foldedLogs));
    const logs: BatchLogContents[] = [];
    for (const name of ended) if (!folded.has(name)) logs.push(await readBatchLog(home, name));
    await loadTable(connection, 'logged', [logs.map(({ records }) => records)]);
    await writeSegment(connection, home, { rows: 'logged', foldedLogs: logs.map(({ name }) => name) });
    for (const name of ended) await rm(join(layoutOf(home).batchLogs, name), { force: true });
  });
}

/** A copy locks its log before making it and never comes back to it, so a log that is free once is final. */
async function endedLogs(home: string): Promise<string[]> {
  const ended: string[] = [];
  for (const name of await listBatchLogs(home)) {
    const lock = await acquireLock(lockOfBatchLog(join(layoutOf(home).batchLogs, name)), { waitSeconds: 0 });
    if ('heldBy' in lock) continue;
    await lock.release();
    ended.push(name);
  }
  return ended;
}
