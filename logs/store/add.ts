import { COLUMNS } from '../columns.js';
import type { TransferRecord } from '../record.js';
import type { FileLine } from '../transfers/file-line.js';
import { findAlike } from './alike.js';
import { LINE_COLUMNS } from './line-columns.js';
import { writeNewLines } from './lines.js';
import { asWithdrawn } from './places.js';
import { queryNumbers } from './query-rows.js';
import { RECORD_COLUMNS } from './record-columns.js';
import { isGroupingCurrent, type RegroupListeners, regroup, rulesAfter } from './regroup.js';
import type { Snapshot } from './snapshot.js';
import { BLOCK_COLUMNS, loadGone, NO_BLOCK } from './standing.js';
import { createTable, loadTable, type WorkingTable } from './working-table.js';
import { writeSegment } from './write-segment.js';

/** What one ingest offers the store. Nothing is stored until `commit`, and then all that is new is. */
export interface Addition {
  records: Pick<WorkingTable<TransferRecord>, 'append'>;
  lines: Pick<WorkingTable<FileLine>, 'append'>;
  /** Stored records that were read from an unfinished line or run. Each goes, unless it is offered again. */
  cutShort: Pick<WorkingTable<TransferRecord>, 'append'>;
  /** `updated` counts the stored records that others replaced; `added`, how many more there are than before. */
  commit(listeners?: RegroupListeners): Promise<{ added: number; updated: number }>;
}

/** The caller holds the write lock. */
export async function beginAddition(snapshot: Snapshot): Promise<Addition> {
  const records = await createTable(snapshot, 'incoming', RECORD_COLUMNS);
  const lines = await createTable(snapshot, 'offered', LINE_COLUMNS);
  const cutShort = await createTable(snapshot, 'cut_short', RECORD_COLUMNS);
  return {
    records,
    lines,
    cutShort,
    async commit(listeners = {}) {
      const offered = (await records.finish()) + (await lines.finish()) + (await cutShort.finish());
      if (offered === 0 && isGroupingCurrent(snapshot)) return { added: 0, updated: 0 };
      const logged = snapshot.batchLogs.flatMap((log) => log.records);
      await loadTable(snapshot, 'logged', RECORD_COLUMNS, logged);
      await loadGone(snapshot);
      await snapshot.connection.run('CREATE TABLE withdrawn AS SELECT place FROM gone');
      await regroup(snapshot, listeners);
      await findAlike(snapshot);
      return writeChanges(snapshot);
    },
  };
}

async function writeChanges(snapshot: Snapshot): Promise<{ added: number; updated: number }> {
  const query = (sql: string) => queryNumbers(snapshot.connection, sql);
  const countOf = async (table: string) => (await query(`SELECT count(*) FROM ${table}`))[0]?.[0] ?? 0;
  const withdrawn = (await query('SELECT place FROM withdrawn EXCEPT SELECT place FROM gone')).map(
    ([place]) => place ?? 0,
  );
  const rows = `(
    (SELECT ${COLUMNS}, ${NO_BLOCK} FROM completed ORDER BY place)
    UNION ALL (SELECT ${COLUMNS}, ${NO_BLOCK} FROM incoming)
    UNION ALL (SELECT ${COLUMNS}, ${BLOCK_COLUMNS} FROM rebuilt ORDER BY start, lane, position)
  )`;
  const written = await countOf(rows);
  const lines = await writeNewLines(snapshot);
  const [[settledAt = null] = []] = await query('SELECT max(settled_at) FROM rebuilt');
  const regrouped = lines !== null || settledAt !== null || !isGroupingCurrent(snapshot);
  if (written > 0 || withdrawn.length > 0 || regrouped) {
    await writeSegment(snapshot, {
      rows,
      more: regrouped ? BLOCK_COLUMNS : [],
      withdrawn: asWithdrawn(withdrawn, snapshot.segments),
      lines,
      grouping: regrouped ? { rules: rulesAfter(snapshot.segments, snapshot), settledAt } : null,
    });
  }
  return { added: Math.max(0, written - withdrawn.length), updated: Math.min(written, withdrawn.length) };
}
