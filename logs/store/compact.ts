import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { acquireLock } from '../lock.js';
import { layoutOf, lockOfBatchLog } from './layout.js';
import { listBatchLogs } from './read-batch-log.js';
import { RECORD_COLUMNS } from './record-columns.js';
import { takeSnapshot } from './snapshot.js';
import { loadTable } from './working-table.js';
import { withWriteLock } from './write-lock.js';
import { writeSegment } from './write-segment.js';

/** Folds the batch logs of ended copies into a segment. While another process writes it does nothing: they can wait. */
export async function compactStore(home: string): Promise<void> {
  if ((await listBatchLogs(home)).length === 0) return;
  await withWriteLock(home, 0, async (connection) => {
    const ended = await endedLogs(home);
    const snapshot = await takeSnapshot(connection, home);
    // The snapshot leaves out logs that a killed compaction folded and did not remove.
    const logs = snapshot.batchLogs.filter(({ name }) => ended.includes(name));
    if (logs.length > 0) {
      await loadTable(
        connection,
        'logged',
        RECORD_COLUMNS,
        logs.flatMap(({ records }) => records),
      );
      await writeSegment(snapshot, {
        rows: 'logged',
        foldedLogs: logs.map(({ name, records }) => [name, records.length]),
      });
    }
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
