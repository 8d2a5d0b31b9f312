import { sqlPathToRead } from './database.js';
import { layoutOf } from './layout.js';
import { checkedLines, spanOf } from './lines.js';
import { ROWS_PER_SEGMENT } from './places.js';
import { queryNumbers } from './query-rows.js';
import { AS_STORED } from './record-columns.js';
import { nextEditionOf } from './segment-files.js';
import type { Segment, SegmentContents } from './segments.js';
import type { Snapshot } from './snapshot.js';
import { BLOCK_COLUMNS } from './standing.js';
import { THINNED_VERSION } from './version.js';
import { summaryOf, writeParquet } from './write-segment.js';

/**
 * Publishes an edition of a segment without the records and lines that start before a time, and counts the records
 * that stood. The other rows keep their places. The caller holds the write lock, and has made the table `gone`.
 */
export async function thinSegment(snapshot: Snapshot, segment: Segment, before: number): Promise<number> {
  const { foldedLogs, withdrawn, grouping } = segment;
  const more = grouping ? BLOCK_COLUMNS : [];
  const rows = `(${await snapshot.select([segment], more)})`;
  const kept = `(FROM ${rows} WHERE start IS NULL OR start >= ${before})`;
  const [[expired] = []] = await queryNumbers(
    snapshot.connection,
    `SELECT count(*) FROM ${rows} WHERE start < ${before} AND place NOT IN (SELECT place FROM gone)`,
  );
  const contents: SegmentContents = {
    ...(await summaryOf(snapshot, kept)),
    // Later footers go on withdrawing the rows that they name, so those go on being counted.
    records: segment.records - (expired ?? 0),
    ...{ foldedLogs, withdrawn, grouping },
    lines: await thinLines(snapshot, segment, before),
  };
  await writeParquet(snapshot, {
    sql: `SELECT ${[AS_STORED, ...more]}, (place % ${ROWS_PER_SEGMENT})::BIGINT AS original_row FROM ${kept}`,
    footer: { xfertune_version: String(THINNED_VERSION), contents: JSON.stringify(contents) },
    folder: layoutOf(snapshot.home).segments,
    prefix: nextEditionOf(segment),
  });
  return expired ?? 0;
}

async function thinLines(snapshot: Snapshot, segment: Segment, before: number): Promise<SegmentContents['lines']> {
  const { lines, name } = segment;
  if (!lines || lines.span[0] >= before) return lines;
  if (lines.span[1] < before) return null;
  const file = sqlPathToRead(await checkedLines(snapshot.home, segment.path, lines.name));
  const sql = `(FROM read_parquet(${file}, hive_partitioning = false) WHERE start_ms >= ${before})`;
  const span = await spanOf(snapshot, sql);
  const folder = layoutOf(snapshot.home).lines;
  return span && { name: await writeParquet(snapshot, { sql, folder, prefix: name.replace(/-.*/, '') }), span };
}
