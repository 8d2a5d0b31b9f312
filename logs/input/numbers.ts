import { unexpected } from '../row-error.js';

/** Null where the file does not show which it uses. */
export type DecimalMark = '.' | ',' | null;

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^[+-]?\d*,\d+(?:e[+-]?\d+)?$/i;
// U+FFFD is what becomes of a no-break space in a legacy code page.
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s\uFFFD])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
/** `1,234` and `1.234` are each a little over one, or over a thousand. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** Reads a number as people and spreadsheets write it. `mark` settles only what is ambiguous by itself. */
export function parseNumber(text: string, mark: DecimalMark, column: string): number {
  const ambiguousMark = AMBIGUOUS.exec(text)?.[1];
  if (ambiguousMark) {
    if (mark === null) throw unexpected(column, 'a number whose mark cannot be a thousands separator', text);
    return Number(text.replace(ambiguousMark, ambiguousMark === mark ? '.' : ''));
  }
  if (PLAIN.test(text)) return Number(text);
  if (DECIMAL_COMMA.test(text)) return Number(text.replace(',', '.'));
  const separator = GROUPED.exec(text)?.[1];
  if (separator) return Number(text.replaceAll(separator, '').replace(',', '.'));
  throw unexpected(column, 'a number', text);
}

const MOST_EXACT_DIGITS = 15;

/** A short cut for nearly every cell: digits, and at most one of the file's own decimal mark. Null for all else. */
export function plainNumber(text: string, mark: DecimalMark): number | null {
  if (text.length > MOST_EXACT_DIGITS || text === '') return null;
  let whole = 0;
  let divisor = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      divisor *= 10;
    } else if (divisor === 0 && index > 0 && index < text.length - 1 && text[index] === mark) divisor = 1;
    else return null;
  }
  // Both are exact, so the quotient is rounded once, to what Number() gives.
  return divisor === 0 ? whole : whole / divisor;
}

/** The value of a stretch of text that is known to be digits. It is much faster than a slice and Number(). */
export function digitsAt(text: string, from: number, to: number): number {
  let value = 0;
  for (let index = from; index < to; index++) value = value * 10 + text.charCodeAt(index) - 48;
  return value;
}

/** The decimal mark of a file, from a sample of its cells. */
export function decimalMarkOf(cells: readonly string[], delimiter: string): DecimalMark {
  const shown = new Set(cells.map(markShownBy));
  if (shown.has('.') !== shown.has(',')) return shown.has('.') ? '.' : ',';
  // Semicolons are what spreadsheets write where the comma is decimal, but programs write them too.
  const inDoubt = delimiter === ';' || cells.some((cell) => AMBIGUOUS.exec(cell)?.[1] === ',');
  return inDoubt ? null : '.';
}

function markShownBy(cell: string): DecimalMark {
  if (AMBIGUOUS.test(cell)) return null;
  if (DECIMAL_COMMA.test(cell)) return ',';
  if (PLAIN.test(cell)) return cell.includes('.') ? '.' : null;
  const separator = GROUPED.exec(cell)?.[1];
  if (separator === ',') return '.';
  return separator === '.' ? ',' : null;
}

/** Rounds a computed figure to digits that survive a spreadsheet, which keeps 15. */
export const withoutFloatNoise = (value: number): number => Number(value.toPrecision(12));
