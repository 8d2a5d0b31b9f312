// Per-file lines are kept so that a later one can join the transfer that it belongs to, or prove to be a repeat.
// The lines being ingested are in the working table `offered`.
import { join } from 'node:path';
import { type FileLine, WITNESS } from '../transfers/file-line.js';
import { verifyChecksum } from './checksum.js';
import { sqlPathToRead } from './database.js';
import { layoutOf } from './layout.js';
import { LINE_COLUMNS, lineShape } from './line-columns.js';
import { queryNumbers, queryRows } from './query-rows.js';
import type { SegmentContents } from './segments.js';
import type { Snapshot } from './snapshot.js';
import { writeParquet } from './write-segment.js';

const COLUMNS = LINE_COLUMNS.map(({ name }) => name);

/** The stored and the offered lines that start from `since`, in the order that grouping needs, and how many they are. */
export async function linesSince(
  snapshot: Snapshot,
  since: number,
): Promise<{ count: number; chunks: AsyncIterable<FileLine[]> }> {
  const stored = await selectStored(snapshot, [since, Number.POSITIVE_INFINITY]);
  const sql = `SELECT ${COLUMNS}, origin, ${snapshot.segments.length} + position AS age FROM offered ${stored ? `UNION ALL ${stored}` : ''}`;
  const [[count] = []] = await queryNumbers(snapshot.connection, `SELECT count(*) FROM (${sql})`);
  const chunks = queryRows(snapshot.connection, sql, lineShape(), snapshot.aliases, 'ORDER BY start_ms, id, age');
  return { count: count ?? 0, chunks };
}

/** The stored lines of FTS3 and Rucio that name their job and meet a condition, the earliest stored first. */
export async function* linesOfJobs(snapshot: Snapshot, condition: string): AsyncGenerator<FileLine[]> {
  const stored = await selectStored(snapshot, [0, Number.POSITIVE_INFINITY]);
  if (!stored) return;
  const sql = `FROM (${stored}) WHERE job_digest IS NOT NULL AND witness = ${WITNESS.thirdParty} AND ${condition}`;
  yield* queryRows(snapshot.connection, sql, lineShape(), snapshot.aliases, 'ORDER BY age');
}

/** The first and last start in a table of lines, or null if it is empty. */
export async function spanOf({ connection }: Snapshot, lines: string): Promise<[number, number] | null> {
  const [[first = null, last = null] = []] = await queryNumbers(
    connection,
    `SELECT min(start_ms), max(start_ms) FROM ${lines}`,
  );
  return first === null || last === null ? null : [first, last];
}

/** Writes the offered lines that are new. They count as stored once a segment names them. */
export async function writeNewLines(snapshot: Snapshot): Promise<SegmentContents['lines']> {
  const offered = await spanOf(snapshot, 'offered');
  if (!offered) return null;
  const stored = await selectStored(snapshot, offered);
  const isNew = stored ? `hash(${COLUMNS}) NOT IN (SELECT hash(${COLUMNS}) FROM (${stored}))` : 'true';
  const fresh = `(SELECT ${COLUMNS} FROM offered WHERE ${isNew})`;
  const span = await spanOf(snapshot, fresh);
  return span && { name: await writeParquet(snapshot, { sql: fresh, folder: layoutOf(snapshot.home).lines }), span };
}

/** The path of a segment's file of lines, which is sound. */
export async function checkedLines(home: string, segment: string, name: string): Promise<string> {
  const path = join(layoutOf(home).lines, name);
  await verifyChecksum(
    path,
    `Restore it from a backup; or delete ${segment} and run \`xfertune ingest\` on your logs again`,
  );
  return path;
}

async function selectStored({ home, segments }: Snapshot, [first, last]: [number, number]): Promise<string | null> {
  const paths: string[] = [];
  for (const { lines, path: segment } of segments) {
    if (!lines || lines.span[1] < first || lines.span[0] > last) continue;
    paths.push(sqlPathToRead(await checkedLines(home, segment, lines.name)));
  }
  if (paths.length === 0) return null;
  // Earlier files lack `queued_ms`.
  const rows = `SELECT *, file_index AS age FROM read_parquet([${paths}], hive_partitioning = false, union_by_name = true)
    UNION ALL BY NAME SELECT NULL::DOUBLE AS queued_ms WHERE false`;
  return `SELECT ${COLUMNS}, NULL AS origin, age FROM (${rows})
    WHERE start_ms BETWEEN '${first}'::DOUBLE AND '${last}'::DOUBLE`;
}
