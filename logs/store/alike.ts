// Two records are alike if they agree in everything that no option could have supplied, under any names for their ends.
// Alike records with a start time are one transfer. Without one they may be separate runs, timed to the whole second,
// so the store keeps as many of them as any single log has.
import type { Aliases } from '../aliases.js';
import { COLUMNS } from '../columns.js';
import { CAPACITY_TOLERANCE } from '../plausibility.js';
import { sqlText } from './database.js';
import { queryNumbers } from './query-rows.js';
import type { Snapshot } from './snapshot.js';
import { selectStanding } from './standing.js';
import { deleteRows } from './working-table.js';

const LINK_FACTS = ['bandwidth_mbps', 'rtt_ms', 'buffer_bytes'];

/**
 * Compares the working tables `incoming`, `rebuilt` and `cut_short` with what is stored. Takes the repeats out of
 * `incoming`, makes `completed` of the stored rows that gain facts, and adds the rows that give way to `withdrawn`.
 */
export async function findAlike(snapshot: Snapshot): Promise<void> {
  const run = (sql: string) => snapshot.connection.run(sql);
  const fingerprint = fingerprintSql(snapshot.aliases);
  await run(`CREATE TABLE keyed AS SELECT origin, position, start IS NOT NULL AS dated, ${fingerprint} FROM incoming`);
  await run(`CREATE VIEW stored AS SELECT *, ${fingerprint} FROM (${await selectNearby(snapshot)})`);
  // A record read from half a line gives way to the whole line, and a restored one to the lines that it was built from.
  await run(`INSERT INTO withdrawn
    SELECT max(place) FROM stored WHERE lane IS NULL AND fingerprint IN (
      SELECT ${fingerprint} FROM rebuilt UNION (SELECT ${fingerprint} FROM cut_short EXCEPT SELECT fingerprint FROM keyed)
    ) GROUP BY fingerprint`);
  await run(`CREATE TABLE matched AS
    SELECT fingerprint, count(*) AS copies, bool_or(lacks_facts) AS lacks_facts FROM (
      SELECT fingerprint, lane IS NULL AND (${LINK_FACTS.map((name) => `${name} IS NULL`).join(' OR ')}) AS lacks_facts FROM stored
      UNION ALL SELECT ${fingerprint}, false FROM logged
      UNION ALL SELECT ${fingerprint}, false FROM rebuilt
    ) WHERE fingerprint IN (SELECT fingerprint FROM keyed) GROUP BY ALL`);
  await run(`CREATE TABLE completed AS ${completedSql(fingerprint)}`);
  await run('INSERT INTO withdrawn SELECT place FROM completed');
  await deleteRows(snapshot, 'incoming', REPEATS);
}

const REPEATS = `
  WITH suspects AS (
    SELECT position, fingerprint,
      CASE WHEN dated THEN 1 ELSE row_number() OVER (PARTITION BY origin, fingerprint ORDER BY position) END AS copy
    FROM keyed WHERE fingerprint IN (
      SELECT fingerprint FROM matched UNION ALL SELECT fingerprint FROM keyed GROUP BY ALL HAVING count(*) > 1
    )
  )
  SELECT position FROM suspects WHERE position NOT IN (
    SELECT min(position) FROM suspects LEFT JOIN matched USING (fingerprint)
    WHERE copy > coalesce(copies, 0) GROUP BY fingerprint, copy
  )`;

function completedSql(fingerprint: string): string {
  const offered = (name: string): string =>
    name === 'bandwidth_mbps'
      ? `if(throughput_mbps <= new_${name} * ${CAPACITY_TOLERANCE}, new_${name}, NULL)`
      : `new_${name}`;
  return `
    SELECT ${COLUMNS.map((name) => (LINK_FACTS.includes(name) ? `coalesce(${name}, ${offered(name)}) AS ${name}` : name))}, place
    FROM stored JOIN (
      SELECT fingerprint, ${LINK_FACTS.map((name) => `max(${name}) AS new_${name}`)} FROM (SELECT *, ${fingerprint} FROM incoming)
      WHERE fingerprint IN (SELECT fingerprint FROM matched WHERE lacks_facts) GROUP BY ALL
    ) USING (fingerprint)
    WHERE lane IS NULL AND (${LINK_FACTS.map((name) => `${name} IS NULL AND ${offered(name)} IS NOT NULL`).join(' OR ')})`;
}

function fingerprintSql(aliases: Aliases): string {
  const others = `[${[...aliases.keys()].map(sqlText)}]`;
  const mains = `[${[...aliases.values()].map(sqlText)}]`;
  const endpoint = (end: string): string =>
    aliases.size === 0 ? `lower(${end})` : `lower(coalesce(${mains}[list_position(${others}, lower(${end}))], ${end}))`;
  const identifying = COLUMNS.filter((name) => ![...LINK_FACTS, 'tool', 'source', 'destination'].includes(name));
  // Among ten million records, the chance that any two share 64 bits of hash is 3 in a million.
  return `hash(${[endpoint('source'), endpoint('destination'), ...identifying]}) AS fingerprint`;
}

/** The stored rows that start when some new row does. A night's log leaves the older segments unread. */
async function selectNearby(snapshot: Snapshot): Promise<string> {
  const starts = ['incoming', 'rebuilt', 'cut_short'].map((table) => `SELECT start FROM ${table}`).join(' UNION ALL ');
  const summary = `SELECT min(start), max(start), count(*) - count(start) FROM (${starts})`;
  const [[earliest, latest, undated] = []] = await queryNumbers(snapshot.connection, summary);
  const [first, last] = [earliest ?? Number.MAX_VALUE, latest ?? -Number.MAX_VALUE];
  const nearby = snapshot.segments.filter(
    ({ starts, hasUndated }) => (hasUndated && undated) || (starts && starts[0] <= last && starts[1] >= first),
  );
  const isNearby = `start BETWEEN '${first}'::DOUBLE AND '${last}'::DOUBLE${undated ? ' OR start IS NULL' : ''}`;
  return `FROM (${await selectStanding(snapshot, nearby)}) WHERE ${isNearby}`;
}
