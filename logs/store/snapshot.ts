import type { DuckDBConnection } from '@duckdb/node-api';
import { type BatchLogContents, listBatchLogs, readBatchLog } from './read-batch-log.js';
import { openSegments, type Segment } from './segments.js';

export interface Snapshot {
  segments: Segment[];
  /** The batch logs that no segment has taken over. */
  batchLogs: BatchLogContents[];
}

/**
 * Every stored record exactly once, with no lock. Compaction publishes a segment before it removes the logs in it,
 * so with the logs read first, one that has gone or goes later is named by a segment or was read whole.
 */
export async function takeSnapshot(connection: DuckDBConnection, home: string): Promise<Snapshot> {
  const batchLogs: BatchLogContents[] = [];
  for (const name of await listBatchLogs(home)) batchLogs.push(await readBatchLog(home, name));
  const segments = await openSegments(connection, home);
  const folded = new Set(segments.flatMap(({ foldedLogs }) => foldedLogs));
  return { segments, batchLogs: batchLogs.filter(({ name, records }) => records.length > 0 && !folded.has(name)) };
}
