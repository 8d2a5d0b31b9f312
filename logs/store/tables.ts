// Records on their way into and out of DuckDB. In its working tables every number is a DOUBLE, as it is in JavaScript.
import type { DuckDBConnection } from '@duckdb/node-api';
import { COLUMN_OF, FIELDS, type Field } from '../columns.js';
import type { TransferRecord } from '../record.js';

export type RecordSource = AsyncIterable<TransferRecord[]> | Iterable<TransferRecord[]>;

/** Makes a working table and gives its number of rows. Each row notes its source (`origin`) and its overall `position`. */
export async function loadTable(connection: DuckDBConnection, table: string, sources: RecordSource[]): Promise<number> {
  const columns = eachColumn((name, type) => `${name} ${type === 'VARCHAR' ? type : 'DOUBLE'}`);
  await connection.run(`CREATE TABLE ${table} (origin INTEGER, position DOUBLE, ${columns})`);
  const appender = await connection.createAppender(table);
  let position = 0;
  try {
    for (const [origin, source] of sources.entries()) {
      for await (const records of source) {
        for (const record of records) {
          appender.appendInteger(origin);
          appender.appendDouble(position++);
          for (const field of FIELDS) {
            const value = record[field];
            if (value === null) appender.appendNull();
            else if (typeof value === 'string') appender.appendVarchar(value);
            else appender.appendDouble(value);
          }
          appender.endRow();
        }
      }
    }
  } finally {
    appender.closeSync();
  }
  return position;
}

/** Streams the result of a query that selects the working columns. */
export async function* queryRecords(connection: DuckDBConnection, sql: string): AsyncGenerator<TransferRecord[]> {
  const result = await connection.stream(sql);
  for await (const chunk of result) {
    yield chunk.getRows().map((values) => {
      const record: Partial<Record<Field, unknown>> = {};
      for (const [index, field] of FIELDS.entries()) record[field] = values[index];
      return record as TransferRecord;
    });
  }
}

const STORED_TYPE = {
  start: 'TIMESTAMP',
  source: 'VARCHAR',
  destination: 'VARCHAR',
  bandwidthMbps: 'DOUBLE',
  rttMs: 'DOUBLE',
  bufferBytes: 'BIGINT',
  files: 'BIGINT',
  bytes: 'BIGINT',
  cc: 'BIGINT',
  p: 'BIGINT',
  pp: 'BIGINT',
  durationSeconds: 'DOUBLE',
  throughputMbps: 'DOUBLE',
  tool: 'VARCHAR',
} as const satisfies Record<Field, string>;

const eachColumn = (toSql: (name: string, storedType: (typeof STORED_TYPE)[Field]) => string): string =>
  FIELDS.map((field) => toSql(COLUMN_OF[field], STORED_TYPE[field])).join(', ');

/** The select list that turns working columns into a segment's. */
export const AS_STORED = eachColumn((name, type) =>
  type === 'TIMESTAMP' ? `epoch_ms(${name}::BIGINT) AS ${name}` : `${name}::${type} AS ${name}`,
);

/** The select list that turns a segment's columns into working ones. */
export const AS_WORKING = eachColumn((name, type) => {
  if (type === 'VARCHAR') return name;
  return `${type === 'TIMESTAMP' ? `epoch_ms(${name})` : name}::DOUBLE AS ${name}`;
});
