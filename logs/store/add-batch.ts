import { writeFileAtomically } from '../atomic-file.js';
import type { TransferRecord } from '../record.js';
import { findAlike } from './alike.js';
import { batchLogLine, newBatchLogPath } from './batch-log.js';
import { queryNumbers } from './query-rows.js';
import { RECORD_COLUMNS } from './record-columns.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { loadTable } from './working-table.js';
import { withWriteLock } from './write-lock.js';

/**
 * Stores those of a few records that `ingest` would call new, and flushes them to disk. They go into a batch log: a
 * segment each time would slow every reader for good, whereas the next analysis folds all the logs into one.
 */
export function addBatch(
  home: string,
  records: TransferRecord[],
  waitSeconds: number,
): Promise<{ added: number } | { heldBy: number }> {
  return withWriteLock(home, waitSeconds, async (database) => {
    const fresh = await withoutRepeats(await takeSnapshot(database, home), records);
    if (fresh.length > 0) await writeFileAtomically(newBatchLogPath(home), fresh.map(batchLogLine).join(''));
    return { added: fresh.length };
  });
}

async function withoutRepeats(snapshot: Snapshot, records: TransferRecord[]): Promise<TransferRecord[]> {
  const logged = snapshot.batchLogs.flatMap((log) => log.records);
  await loadTable(snapshot, 'incoming', RECORD_COLUMNS, records);
  await loadTable(snapshot, 'logged', RECORD_COLUMNS, logged);
  for (const none of ['rebuilt', 'cut_short'])
    await snapshot.connection.run(`CREATE TABLE ${none} AS FROM logged LIMIT 0`);
  await snapshot.connection.run('CREATE TABLE withdrawn (place DOUBLE)');
  await findAlike(snapshot);
  const kept = new Set((await queryNumbers(snapshot.connection, 'SELECT position FROM incoming')).flat());
  return records.filter((_, position) => kept.has(position));
}
