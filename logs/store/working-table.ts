// Rows go into DuckDB a column at a time, and all as doubles: a name as its place in a list, and null as NaN.
// That is several times faster than a call for each value, and takes half the memory.
import type { DuckDBDoubleVector } from '@duckdb/node-api';
import type { Database } from './database.js';

export interface Column<Row> {
  name: string;
  type: 'DOUBLE' | 'VARCHAR';
  of(row: Row): string | number | null;
}

export interface WorkingTable<Row> {
  append(rows: readonly Row[], origin?: number): void;
  /** Makes the rows visible to queries, and counts them. */
  finish(): Promise<number>;
}

const CHUNK_ROWS = 2048;

/** A table in which each row also notes the log that it came from (`origin`) and its overall `position`. */
export async function createTable<Row>(
  { connection, second }: Database,
  table: string,
  columns: Column<Row>[],
): Promise<WorkingTable<Row>> {
  const { DuckDBDataChunk, DOUBLE, listValue, LIST, VARCHAR } = await import('@duckdb/node-api');
  const all = [...columns.map(({ name }) => name), 'origin', 'position'];
  await connection.run(`CREATE TABLE ${table}_numbers (${all.map((name) => `${name} DOUBLE`)})`);
  const appender = await second.createAppender(`${table}_numbers`);
  const chunk = DuckDBDataChunk.create(all.map(() => DOUBLE));
  const names = new Map<string, number>();
  let count = 0;

  const toNumber = (value: string | number | null): number => {
    if (typeof value !== 'string') return value ?? Number.NaN;
    return names.get(value) ?? names.set(detached(value), names.size + 1).size;
  };
  function appendChunk(rows: readonly Row[], origin: number): void {
    chunk.rowCount = rows.length;
    const fill = (column: number, valueOfRow: (row: Row) => string | number | null): void => {
      const vector = chunk.getColumnVector(column) as DuckDBDoubleVector;
      for (let index = 0; index < rows.length; index++) vector.setItem(index, toNumber(valueOfRow(rows[index] as Row)));
      vector.flush();
    };
    for (const [index, { of }] of columns.entries()) fill(index, of);
    fill(columns.length, () => origin);
    fill(columns.length + 1, () => count++);
    appender.appendDataChunk(chunk);
  }
  // Readers give a few hundred rows at a time, and each chunk has a cost of its own.
  let waiting: Row[] = [];
  let waitingOrigin = 0;
  function flush(): void {
    if (waiting.length > 0) appendChunk(waiting, waitingOrigin);
    waiting = [];
  }
  return {
    append(rows, origin = 0) {
      if (origin !== waitingOrigin) flush();
      waitingOrigin = origin;
      for (const row of rows) if (waiting.push(row) === CHUNK_ROWS) flush();
    },
    async finish() {
      flush();
      appender.closeSync();
      await connection.run(`SET VARIABLE ${table}_names = $1`, [listValue([...names.keys()])], [LIST(VARCHAR)]);
      const values = columns.map(({ name, type }) => {
        const known = `nullif(${name}, 'NaN'::DOUBLE)`;
        return `${type === 'DOUBLE' ? known : `getvariable('${table}_names')[${known}::BIGINT]`} AS ${name}`;
      });
      await connection.run(`CREATE VIEW ${table} AS SELECT ${values}, origin, position FROM ${table}_numbers`);
      return count;
    },
  };
}

export async function loadTable<Row>(
  database: Database,
  table: string,
  columns: Column<Row>[],
  rows: readonly Row[],
): Promise<void> {
  const working = await createTable(database, table, columns);
  working.append(rows);
  await working.finish();
}

/** Unlike a join, this keeps the other rows in order, which saves sorting them. `positions` is a query. */
export async function deleteRows({ connection }: Database, table: string, positions: string): Promise<void> {
  await connection.run(`DELETE FROM ${table}_numbers WHERE position IN (${positions})`);
}

// A piece of a line keeps the whole block of text that the line was cut from in memory.
const detached = (text: string): string => Buffer.from(text).toString();
