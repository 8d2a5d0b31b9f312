// Two records are alike if they agree in everything but the tool's label and the letter case of their endpoints.
// Alike records with a start time are one transfer. Without one they may be separate runs, timed to the whole second,
// so the store keeps as many of them as any single source has.
import { COLUMN_OF, COLUMNS } from '../columns.js';
import { InputError } from '../input-error.js';
import type { TransferRecord } from '../record.js';
import { queryNumbers } from './query-rows.js';
import { RECORD_COLUMNS } from './record-columns.js';
import { takeSnapshot } from './snapshot.js';
import { createTable, loadTable } from './working-table.js';
import { withWriteLock } from './write-lock.js';
import { writeSegment } from './write-segment.js';

const WAIT_SECONDS = 3600;

/** Stores the records that are new, as one segment: all of them or, if anything fails, none. */
export async function addRecords(
  home: string,
  sources: AsyncIterable<TransferRecord[]>[],
): Promise<{ added: number; duplicates: number }> {
  const outcome = await withWriteLock(home, WAIT_SECONDS, async (connection) => {
    const snapshot = await takeSnapshot(connection, home);
    await loadTable(
      connection,
      'logged',
      RECORD_COLUMNS,
      snapshot.batchLogs.flatMap(({ records }) => records),
    );
    const incoming = await createTable(connection, 'incoming', RECORD_COLUMNS);
    for (const [origin, source] of sources.entries())
      for await (const records of source) incoming.append(records, origin);
    const offered = await incoming.finish();
    const stored = snapshot.segments.length > 0 ? [await snapshot.select(snapshot.segments)] : [];
    await connection.run(`CREATE TABLE fresh AS ${newRows(stored)} ORDER BY position`);
    const added = (await queryNumbers(connection, 'SELECT count(*) FROM fresh'))[0]?.[0] ?? 0;
    if (added > 0) await writeSegment(snapshot, { rows: 'fresh' });
    return { added, duplicates: offered - added };
  });
  if (!('heldBy' in outcome)) return outcome;
  throw new InputError(`Process ${outcome.heldBy} has been writing to ${home} for an hour. Stop it, or try later.`);
}

const IDENTIFYING = COLUMNS.filter((name) => name !== COLUMN_OF.tool);
const FINGERPRINT = `md5_number(lower([${IDENTIFYING.map((name) => `${name}::VARCHAR`)}]::VARCHAR))`;

function newRows(segments: string[]): string {
  const stored = [`SELECT ${COLUMNS} FROM logged`, ...segments.map((sql) => `SELECT ${COLUMNS} FROM (${sql})`)];
  return `(
    WITH stored AS (
      SELECT ${FINGERPRINT} AS fingerprint, count(*) AS copies
      FROM (${stored.join(' UNION ALL ')})
      -- Saves fingerprinting most of a long history.
      WHERE throughput_mbps IN (SELECT throughput_mbps FROM incoming)
      GROUP BY ALL
    ), numbered AS (
      SELECT position, fingerprint,
        CASE WHEN dated THEN 1 ELSE row_number() OVER (PARTITION BY origin, fingerprint ORDER BY position) END AS copy
      FROM (SELECT origin, position, start IS NOT NULL AS dated, ${FINGERPRINT} AS fingerprint FROM incoming)
    )
    SELECT * FROM incoming WHERE position IN (
      SELECT min(position) FROM numbered LEFT JOIN stored USING (fingerprint)
      WHERE copy > coalesce(copies, 0)
      GROUP BY fingerprint, copy
    )
  )`;
}
