import { COLUMN_OF, COLUMNS } from '../columns.js';
import { parseJsonObject, readJsonRows } from '../input/json-rows.js';
import { keyOf } from '../input/row.js';
import { findTable, type TableSchema } from '../input/table.js';
import { readTableRows } from '../input/table-rows.js';
import type { LogFormat } from './format.js';
import { nativeRecord } from './native-record.js';
import { readEach } from './read-each.js';

export const nativeCsv: LogFormat = {
  description: 'CSV whose header has source, destination, and throughput_mbps or duration_s',
  detect(head, file) {
    const table = findTable(head, SCHEMA, file);
    return table && ((lines) => readEach(readTableRows(lines, table), nativeRecord, file));
  },
};

export const nativeJsonLines: LogFormat = {
  description: 'JSON Lines (one object a line) with those keys',
  detect(head, file) {
    const recognised = head.some(({ text }) => {
      const values = parseJsonObject(text);
      return values !== null && SCHEMA.isHeader((column) => values.has(keyOf(column)));
    });
    return recognised ? (lines) => readEach(readJsonRows(lines), nativeRecord, file) : null;
  },
};

const SCHEMA: TableSchema = {
  columns: COLUMNS,
  isHeader: (has) =>
    has(COLUMN_OF.source) &&
    has(COLUMN_OF.destination) &&
    (has(COLUMN_OF.throughputMbps) || has(COLUMN_OF.durationSeconds)),
};
