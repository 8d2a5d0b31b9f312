import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { acquireLock } from '../lock.js';
import { beginAddition } from './add.js';
import type { Database } from './database.js';
import { layoutOf, lockOfBatchLog, namesIn } from './layout.js';
import { listBatchLogs } from './read-batch-log.js';
import { RECORD_COLUMNS } from './record-columns.js';
import { takeSnapshot } from './snapshot.js';
import { loadTable } from './working-table.js';
import { withWriteLock } from './write-lock.js';
import { writeSegment } from './write-segment.js';

/**
 * Folds the batch logs of ended copies into a segment, and groups the stored lines again if the aliases were edited.
 * While another process writes it does nothing: that can wait.
 */
export async function compactStore(home: string): Promise<void> {
  const hasBatchLogs = (await listBatchLogs(home)).length > 0;
  const hasLines = (await namesIn(layoutOf(home).lines, '.parquet')).length > 0;
  if (!hasBatchLogs && !hasLines) return;
  await withWriteLock(home, 0, async (database) => {
    if (hasBatchLogs) await foldBatchLogs(database, home);
    if (hasLines) await (await beginAddition(await takeSnapshot(database, home))).commit();
  });
}

async function foldBatchLogs(database: Database, home: string): Promise<void> {
  const ended = await endedLogs(home);
  const snapshot = await takeSnapshot(database, home);
  // The snapshot leaves out logs that a killed compaction folded and did not remove.
  const logs = snapshot.batchLogs.filter(({ name }) => ended.includes(name));
  if (logs.length > 0) {
    await loadTable(
      database,
      'folded',
      RECORD_COLUMNS,
      logs.flatMap(({ records }) => records),
    );
    await writeSegment(snapshot, {
      rows: 'folded',
      foldedLogs: logs.map(({ name, records }) => [name, records.length]),
    });
  }
  for (const name of ended) await rm(join(layoutOf(home).batchLogs, name), { force: true });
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
