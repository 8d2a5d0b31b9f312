import type { TransferRecord } from '../record.js';
import { openDatabase } from './database.js';
import { selectFrom } from './segments.js';
import { takeSnapshot } from './snapshot.js';
import { queryRecords } from './tables.js';

/** Every stored record once, in chunks: segments as they were added, each in row order, then the copies' batch logs. */
export async function* readRecords(home: string): AsyncGenerator<TransferRecord[]> {
  const { connection, close } = await openDatabase();
  try {
    const { segments, batchLogs } = await takeSnapshot(connection, home);
    if (segments.length > 0) yield* queryRecords(connection, selectFrom(segments));
    for (const { records } of batchLogs) yield records;
  } finally {
    close();
  }
}
