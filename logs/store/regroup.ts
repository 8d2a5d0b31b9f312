// Rebuilt records are a function of the stored lines, whatever order those came in. New lines can change only the
// blocks that were not settled before them, so those are grouped again, and the records that differ are replaced.
import { COLUMNS } from '../columns.js';
import { LONGEST_SILENCE_MS } from '../transfers/blocks.js';
import { MATCHING_REACH_MS } from '../transfers/each-file-once.js';
import type { FileLine } from '../transfers/file-line.js';
import { GROUPING_VERSION, type Rebuilt, rebuildTransfers } from '../transfers/rebuild.js';
import { checksumOfData } from './checksum.js';
import { linesSince, spanOf } from './lines.js';
import { queryNumbers } from './query-rows.js';
import { RECORD_COLUMNS } from './record-columns.js';
import type { Segment } from './segments.js';
import type { Snapshot } from './snapshot.js';
import { BLOCK_COLUMNS, selectStanding } from './standing.js';
import { type Column, createTable, type WorkingTable } from './working-table.js';

export interface RegroupListeners {
  onRebuilt?(rebuilt: Rebuilt): void;
  onLines?(done: number, total: number): void;
}

/** Makes the working table `rebuilt`, of the records that are new, and adds those they replace to `withdrawn`. */
export async function regroup(snapshot: Snapshot, listeners: RegroupListeners): Promise<void> {
  const { connection } = snapshot;
  const earliest = isGroupingCurrent(snapshot) ? (await spanOf(snapshot, 'offered'))?.[0] : -Number.MAX_VALUE;
  const since = (earliest ?? Number.MAX_VALUE) - MATCHING_REACH_MS - LONGEST_SILENCE_MS;
  const unsettled = snapshot.segments.filter(({ grouping }) => (grouping?.settledAt ?? Number.NaN) >= since);
  await connection.run(
    `CREATE TABLE reopened AS FROM (${await selectStanding(snapshot, unsettled)}) WHERE settled_at >= '${since}'::DOUBLE`,
  );
  const regrouped = await createTable(snapshot, 'regrouped', REBUILT_COLUMNS);
  if (earliest !== undefined) await groupSince(snapshot, since, regrouped, listeners);
  await regrouped.finish();
  const row = `hash(${[...COLUMNS, ...BLOCK_COLUMNS]})`;
  await connection.run(`CREATE TABLE rebuilt AS FROM regrouped WHERE ${row} NOT IN (SELECT ${row} FROM reopened)`);
  await connection.run(
    `INSERT INTO withdrawn SELECT place FROM reopened WHERE ${row} NOT IN (SELECT ${row} FROM regrouped)`,
  );
}

/** False if the aliases or the rules have changed since lines were last grouped, or a segment of them has gone. */
export function isGroupingCurrent(snapshot: Snapshot): boolean {
  const last = snapshot.segments.findLast(({ grouping }) => grouping);
  return !last || last.grouping?.rules === rulesAfter(snapshot.segments.slice(0, last.index), snapshot);
}

export const rulesAfter = (earlier: Segment[], { aliases }: Snapshot): string =>
  checksumOfData([GROUPING_VERSION, [...aliases], earlier.flatMap(({ name, grouping }) => (grouping ? name : []))]);

async function groupSince(
  snapshot: Snapshot,
  since: number,
  table: WorkingTable<Rebuilt>,
  { onRebuilt, onLines }: RegroupListeners,
): Promise<void> {
  const starts = await queryNumbers(snapshot.connection, 'SELECT lane, min(block_start) FROM reopened GROUP BY lane');
  const earlier = new Map(starts as [number, number][]);
  const first = [...earlier.values()].reduce((least, start) => Math.min(least, start), since);
  const { count, chunks } = await linesSince(snapshot, first - MATCHING_REACH_MS);
  async function* counted(): AsyncGenerator<FileLine[]> {
    let done = 0;
    for await (const lines of chunks) {
      done += lines.length;
      onLines?.(done, count);
      yield lines;
    }
  }
  for await (const some of rebuildTransfers(counted(), { since, earlier })) {
    table.append(some);
    if (onRebuilt) some.forEach(onRebuilt);
  }
}

const REBUILT_COLUMNS: Column<Rebuilt>[] = [
  ...RECORD_COLUMNS.map((column) => ({ ...column, of: ({ record }: Rebuilt) => column.of(record) })),
  { name: 'lane', type: 'DOUBLE', of: ({ lane }) => lane },
  { name: 'block_start', type: 'DOUBLE', of: ({ blockStart }) => blockStart },
  { name: 'settled_at', type: 'DOUBLE', of: ({ settledAt }) => settledAt },
];
