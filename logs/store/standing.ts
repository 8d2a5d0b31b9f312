import { COLUMNS } from '../columns.js';
import type { Segment } from './segments.js';
import type { Snapshot } from './snapshot.js';
import { loadTable } from './working-table.js';

/** The columns that tie a rebuilt record to its block of lines. Other records have none, or nulls. */
export const BLOCK_COLUMNS = ['lane', 'block_start', 'settled_at'];

export const NO_BLOCK = BLOCK_COLUMNS.map((name) => `NULL::DOUBLE AS ${name}`);

/** Makes the working table `gone`, of the places that the stored segments withdraw. */
export const loadGone = (snapshot: Snapshot): Promise<void> =>
  loadTable(snapshot, 'gone', [{ name: 'place', type: 'DOUBLE', of: (place) => place }], [...snapshot.withdrawn]);

/** A query, in no order, for the rows of some segments that are not in the working table `withdrawn`. */
export async function selectStanding(snapshot: Snapshot, segments: Segment[]): Promise<string> {
  const queries = [`SELECT ${COLUMNS}, ${NO_BLOCK}, NULL::DOUBLE AS place FROM incoming WHERE false`];
  const grouped = segments.filter(({ grouping }) => grouping);
  const plain = segments.filter(({ grouping }) => !grouping);
  if (grouped.length > 0) queries.push(await snapshot.select(grouped, BLOCK_COLUMNS));
  if (plain.length > 0) queries.push(await snapshot.select(plain, NO_BLOCK));
  return `SELECT * FROM (${queries.join(' UNION ALL ')}) WHERE place NOT IN (SELECT place FROM withdrawn)`;
}
