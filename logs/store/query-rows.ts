// Rows come out of DuckDB by column, with null as NaN. Names repeat, so each combination of them is decoded once.
import type { DuckDBConnection, DuckDBDoubleVector } from '@duckdb/node-api';
import { type Aliases, mainName } from '../aliases.js';

export interface Names {
  source: string | null;
  destination: string | null;
  tool: string | null;
}

export interface RowShape<Row, Column extends string> {
  numbers: readonly Column[];
  /** Gives null to leave the row out. */
  toRow(numbers: Record<Column, (row: number) => number | null>, row: number, names: Names): Row | null;
}

/** Streams a query that has the shape's columns, `source`, `destination` and `tool`. Endpoints get their main names. */
export async function* queryRows<Row, Column extends string>(
  connection: DuckDBConnection,
  sql: string,
  { numbers, toRow }: RowShape<Row, Column>,
  aliases: Aliases,
  order = '',
): AsyncGenerator<Row[]> {
  const result = await connection.stream(
    `SELECT source, destination, tool, (hash(source, destination, tool) >> 11)::DOUBLE,
       ${numbers.map((name) => `coalesce(${name}::DOUBLE, 'NaN'::DOUBLE)`)} FROM (${sql}) ${order}`,
  );
  const known = new Map<number | null, Names>();
  const endpoint = (name: string | null) => name && mainName(aliases, name);
  for await (const chunk of result) {
    const numbersIn = (column: number) => {
      const vector = chunk.getColumnVector(column) as DuckDBDoubleVector;
      return (row: number) => nullIfNaN(vector.getItem(row));
    };
    const text = (column: number, row: number) => chunk.getColumnVector(column).getItem(row) as string | null;
    const keyAt = numbersIn(3);
    const columns = Object.fromEntries(numbers.map((name, index) => [name, numbersIn(4 + index)]));
    const rows: Row[] = [];
    for (let index = 0, count = chunk.rowCount; index < count; index++) {
      let names = known.get(keyAt(index));
      if (!names) {
        names = { source: endpoint(text(0, index)), destination: endpoint(text(1, index)), tool: text(2, index) };
        known.set(keyAt(index), names);
      }
      const row = toRow(columns as Parameters<typeof toRow>[0], index, names);
      if (row) rows.push(row);
    }
    if (rows.length > 0) yield rows;
  }
}

const nullIfNaN = (value: number | null): number | null => (Number.isNaN(value) ? null : value);

/** The rows of a small query whose columns are all doubles. */
export async function queryNumbers(connection: DuckDBConnection, sql: string): Promise<(number | null)[][]> {
  const result = await connection.runAndReadAll(`SELECT COLUMNS(*)::DOUBLE FROM (${sql})`);
  return result.getRows() as (number | null)[][];
}
