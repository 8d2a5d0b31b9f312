// Records on their way into and out of DuckDB. In its working tables every number is a DOUBLE, as it is in JavaScript.
import { COLUMN_OF, FIELDS, type Field } from '../columns.js';
import type { TransferRecord } from '../record.js';
import type { RowShape } from './query-rows.js';
import type { Column } from './working-table.js';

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

// One function for each field is several times faster than one that takes the field's name.
const READ: Record<Field, Column<TransferRecord>['of']> = {
  start: (record) => record.start,
  source: (record) => record.source,
  destination: (record) => record.destination,
  bandwidthMbps: (record) => record.bandwidthMbps,
  rttMs: (record) => record.rttMs,
  bufferBytes: (record) => record.bufferBytes,
  files: (record) => record.files,
  bytes: (record) => record.bytes,
  cc: (record) => record.cc,
  p: (record) => record.p,
  pp: (record) => record.pp,
  durationSeconds: (record) => record.durationSeconds,
  throughputMbps: (record) => record.throughputMbps,
  tool: (record) => record.tool,
};

export const RECORD_COLUMNS: Column<TransferRecord>[] = FIELDS.map((field) => ({
  name: COLUMN_OF[field],
  type: STORED_TYPE[field] === 'VARCHAR' ? 'VARCHAR' : 'DOUBLE',
  of: READ[field],
}));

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

type NumberColumn = (typeof COLUMN_OF)[Exclude<Field, 'source' | 'destination' | 'tool'>] | 'place';

/** Reads the working columns of the rows whose place in the store is `wanted`. */
export const recordsAt = (wanted: (place: number) => boolean): RowShape<TransferRecord, NumberColumn> => ({
  numbers: [...RECORD_COLUMNS.flatMap(({ name, type }) => (type === 'DOUBLE' ? [name as NumberColumn] : [])), 'place'],
  toRow: (at, row, { source, destination, tool }) =>
    wanted(at.place(row) ?? 0)
      ? {
          start: at.start(row),
          source: source ?? '',
          destination: destination ?? '',
          tool,
          bandwidthMbps: at.bandwidth_mbps(row),
          rttMs: at.rtt_ms(row),
          bufferBytes: at.buffer_bytes(row),
          files: at.files(row),
          bytes: at.bytes(row),
          cc: at.cc(row),
          p: at.p(row),
          pp: at.pp(row),
          durationSeconds: at.duration_s(row),
          throughputMbps: at.throughput_mbps(row) ?? 0,
        }
      : null,
});
