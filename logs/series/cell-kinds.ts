import { parseDay } from '../input/days.js';
import { parseNumber } from '../input/numbers.js';
import { RowError } from '../row-error.js';

export const isMissing = (cell: string): boolean =>
  /^(?:|[-.?]|na|<na>|#?n\/a|nan|nat|null|none|unknown|\\n)$/i.test(cell);

/** Word processors and some locales write a minus sign that is not a hyphen. */
export const numberIn = (cell: string, mark: '.' | ',' | null, column: string): number =>
  parseNumber(cell.replace(/^\u2212/, '-'), mark, column);

export function isNumber(cell: string): boolean {
  try {
    numberIn(cell, '.', '');
    return true;
  } catch (error) {
    if (error instanceof RowError) return false;
    throw error;
  }
}

export const isClock = (cell: string): boolean => /^\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M|Z)?$/i.test(cell);

/** A day, with or without a time. Whether it is a sound one shows when it is read. */
export const isDate = (cell: string): boolean =>
  cell.length <= 100 && (parseDay(cell) !== null || (/\d:\d\d/.test(cell) && /\d{4}|\d[-/.]\d\d?[-/.]\d/.test(cell)));

/** Whole numbers that rise by equal steps, as row numbers and years do. */
export function isCounter(cells: readonly string[]): boolean {
  const step = Number(cells[1]) - Number(cells[0]);
  return step > 0 && cells.every((cell, row) => /^\d+$/.test(cell) && Number(cell) === Number(cells[0]) + row * step);
}

export const mostly = <T>(items: readonly T[], holds: (item: T) => boolean): boolean =>
  items.filter(holds).length > items.length / 2;
