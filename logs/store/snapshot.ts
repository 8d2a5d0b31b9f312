import { type Aliases, loadAliases } from '../aliases.js';
import { verifyChecksum } from './checksum.js';
import { type Database, sqlPathToRead } from './database.js';
import { ROWS_PER_SEGMENT, withdrawnBy } from './places.js';
import { type BatchLogContents, listBatchLogs, readBatchLog } from './read-batch-log.js';
import { AS_WORKING } from './record-columns.js';
import { openSegments, type Segment } from './segments.js';

export interface Snapshot extends Database {
  home: string;
  segments: Segment[];
  /** The places of the rows that no longer stand. */
  withdrawn: Set<number>;
  /** The batch logs that no segment has taken over. */
  batchLogs: BatchLogContents[];
  aliases: Aliases;
  /** Checks some segments, and gives a query for their rows in order: working columns, `place` and any `more`. */
  select(segments: Segment[], more?: string[]): Promise<string>;
}

/**
 * Every stored record exactly once, with no lock. Compaction publishes a segment before it removes the logs in it,
 * so with the logs read first, one that has gone or goes later is named by a segment or was read whole.
 */
export async function takeSnapshot(database: Database, home: string): Promise<Snapshot> {
  const batchLogs: BatchLogContents[] = [];
  for (const name of await listBatchLogs(home)) batchLogs.push(await readBatchLog(home, name));
  const segments = await openSegments(database.connection, home);
  const folded = foldedLogsOf(segments);
  const verified = new Set<Segment>();
  return {
    ...database,
    home,
    segments,
    withdrawn: withdrawnBy(segments, segments),
    batchLogs: batchLogs.filter(({ name, records }) => records.length > 0 && !folded.has(name)),
    aliases: await loadAliases(home),
    async select(some, more = []) {
      for (const segment of some) {
        if (!verified.has(segment)) await verifyChecksum(segment.path);
        verified.add(segment);
      }
      const firstPlace = `[${some.map(({ index }) => index)}][file_index::BIGINT + 1]::DOUBLE * ${ROWS_PER_SEGMENT}`;
      const hasThinned = some.some(({ edition }) => edition > 0);
      const row = hasThinned ? 'coalesce(original_row, file_row_number)' : 'file_row_number';
      return `SELECT ${[AS_WORKING, ...more]}, ${firstPlace} + ${row} AS place
        FROM read_parquet([${some.map(({ path }) => sqlPathToRead(path))}], hive_partitioning = false, union_by_name = ${hasThinned})`;
    },
  };
}

export const foldedLogsOf = (segments: Segment[]): Set<string> =>
  new Set(segments.flatMap(({ foldedLogs }) => foldedLogs.map(([name]) => name)));
