import { COLUMN_OF, COLUMNS } from '../columns.js';
import { readJsonRows } from '../input/json-rows.js';
import { findTable, type TableSchema } from '../input/table.js';
import { readTableRows } from '../input/table-rows.js';
import type { LogFormat } from './format.js';
import { nativeRecord } from './native-record.js';
import { readEach } from './read-each.js';

export const nativeCsv: LogFormat = {
  description: 'CSV whose header has source, destination, and throughput_mbps or duration_s',
  detect(log) {
    const table = findTable(log.head, SCHEMA, log.file);
    return table && ((lines) => readEach(readTableRows(lines, table), (row) => nativeRecord(row, log), log.file));
  },
};

export const nativeJson: LogFormat = {
  description: 'JSON objects with source, destination, and throughput_mbps or duration_s',
  detect(log) {
    if (!SCHEMA.isHeader(log.hasKey)) return null;
    return (lines) => readEach(readJsonRows(lines, log.file), (row) => nativeRecord(row, log), log.file);
  },
};

/** Options can name the ends, so any three columns will do. A title may hold fewer by chance. */
const FEWEST_COLUMNS = 3;

const SCHEMA: TableSchema = {
  columns: COLUMNS,
  isHeader: (has) =>
    (has(COLUMN_OF.throughputMbps) || has(COLUMN_OF.durationSeconds)) &&
    COLUMNS.filter((column) => has(column)).length >= FEWEST_COLUMNS,
};
