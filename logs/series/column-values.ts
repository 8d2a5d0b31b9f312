import { dayOrdersOf, parseDay } from '../input/days.js';
import { decimalMarkOf, plainNumber } from '../input/numbers.js';
import { parseTime } from '../input/times.js';
import { InputError } from '../input-error.js';
import { RowError, unexpected } from '../row-error.js';
import { isMissing, numberIn } from './cell-kinds.js';
import type { Sheet } from './sheet.js';

/** NaN where a value is missing. */
export function valuesIn(sheet: Sheet, column: number): Float64Array {
  const cells = sheet.rows.map((row) => row.cells[column] ?? '');
  const mark = decimalMarkOf(cells, sheet.delimiter);
  return readEach(sheet, cells, column, (cell, name) => {
    const value = plainNumber(cell, mark) ?? numberIn(cell, mark, name);
    if (!Number.isFinite(value)) throw unexpected(name, 'a finite number', cell);
    return value;
  });
}

/** Milliseconds since the epoch, from one column, or from a day's and a clock's. */
export function timesIn(sheet: Sheet, columns: [number, ...number[]]): Float64Array {
  const cells = sheet.rows.map((row) => columns.map((column) => row.cells[column] ?? '').join(' '));
  const orders = dayOrdersOf(cells);
  return readEach(sheet, cells, columns[0], (cell, name) => {
    const time = parseTime(cell, name, orders) ?? parseDay(cell, orders);
    if (typeof time !== 'number') throw unexpected(name, 'the year first, since day and month could be swapped', cell);
    return time;
  });
}

function readEach(sheet: Sheet, cells: string[], column: number, read: (cell: string, name: string) => number) {
  const name = sheet.names[column] || `column ${column + 1}`;
  return Float64Array.from(cells, (cell, row) => {
    try {
      return isMissing(cell) ? NaN : read(cell, name);
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      throw new InputError(`${sheet.file}, line ${sheet.rows[row]?.line}: ${error.message}`);
    }
  });
}
