import { InputError } from '../input-error.js';
import { splitCells } from './cells.js';
import { dayOrdersOf } from './days.js';
import { LONGEST_LINE } from './limits.js';
import type { Line } from './lines.js';
import { decimalMarkOf } from './numbers.js';
import { keyOf, type Notation } from './row.js';

/** How a file of delimited text is laid out. */
export interface Table extends Notation {
  file: string;
  headerLine: number;
  delimiter: string;
  /** The header's names, by `keyOf`. */
  keys: string[];
}

export interface TableSchema {
  /** Every column that the reader uses. */
  columns: readonly string[];
  isHeader(has: (column: string) => boolean): boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const LINES_TO_SEARCH = 200;

/** Looks for the schema's header in the first lines of a file. Whatever stands above it is a title. */
export function findTable(head: readonly Line[], schema: TableSchema, file: string): Table | null {
  for (const { number, text } of head.slice(0, LINES_TO_SEARCH)) {
    for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
      const keys = cellsOf(text, delimiter).map((name) => keyOf(name));
      if (!schema.isHeader((column) => keys.includes(keyOf(column)))) continue;
      const twice = schema.columns.find((column) => keys.indexOf(keyOf(column)) !== keys.lastIndexOf(keyOf(column)));
      if (twice) throw new InputError(`${file}, line ${number}: two columns are named ${twice}; rename or remove one`);
      const used = new Set(schema.columns.map((name) => keyOf(name)));
      const sample = head
        .filter((line) => line.number > number)
        .flatMap((line) => cellsOf(line.text, delimiter).filter((_, index) => used.has(keys[index] ?? '')));
      const notation = { decimalMark: decimalMarkOf(sample, delimiter), dayOrders: dayOrdersOf(sample) };
      return { file, headerLine: number, delimiter, keys, ...notation };
    }
  }
  return null;
}

function cellsOf(text: string, delimiter: string): string[] {
  const cells = text.length > LONGEST_LINE ? [] : splitCells(text, delimiter);
  return typeof cells === 'string' ? [] : cells;
}
