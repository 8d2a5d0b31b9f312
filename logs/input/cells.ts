import { CsvError, parse } from 'csv-parse/sync';

/**
 * The trimmed cells of one row of delimited text; 'open' if a quoted cell goes on past its end.
 * Rows are parsed one by one so that a stray quote costs its own row and not the rest of the file.
 */
export function splitCells(text: string, delimiter: string): string[] | 'open' | 'malformed' {
  // Nearly every row has no quote inside a cell, and splitting is many times faster than parsing.
  const cells = splitAndTrim(text, delimiter);
  if (!text.includes('"')) return cells;
  if (cells.every((cell) => SIMPLE_CELL.test(cell))) return cells.map(unquoted);
  try {
    const [row = []] = parse(text, { delimiter, trim: true, record_delimiter: '\r' });
    return row.map((cell) => cell.trim());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'open' : 'malformed';
  }
}

/** Faster than split() and trim() on short cells. */
function splitAndTrim(text: string, delimiter: string): string[] {
  const cells: string[] = [];
  for (let from = 0; from <= text.length; ) {
    // A delimiter between quotes, as in "4,169.9", is part of its cell.
    const closing = text[from] === '"' ? text.indexOf('"', from + 1) : -1;
    const next = text.indexOf(delimiter, Math.max(from, closing));
    const to = next < 0 ? text.length : next;
    const cell = text.slice(from, to);
    cells.push(
      from === to || (isVisible(text.charCodeAt(from)) && isVisible(text.charCodeAt(to - 1))) ? cell : cell.trim(),
    );
    from = to + 1;
  }
  return cells;
}

const isVisible = (code: number): boolean => code > 0x20 && code < 0x7f;

const SIMPLE_CELL = /^(?:"[^"]*"$|(?!"))/;

const unquoted = (cell: string): string => (cell.startsWith('"') ? cell.slice(1, -1).trim() : cell);

/** Text as a CSV cell that a spreadsheet will not run as a formula. `withoutFormulaGuard` undoes the guard. */
export function toCell(text: string): string {
  const guarded = /^'*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export const withoutFormulaGuard = (cell: string): string =>
  cell.startsWith("'") && /^'+[=+\-@＝＋－＠]/.test(cell) ? cell.slice(1) : cell;
