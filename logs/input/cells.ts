import { CsvError, parse } from 'csv-parse/sync';

/**
 * The trimmed cells of one row of delimited text; 'open' if a quoted cell goes on past its end.
 * Rows are parsed one by one so that a stray quote costs its own row and not the rest of the file.
 */
export function splitCells(text: string, delimiter: string): string[] | 'open' | 'malformed' {
  // Nearly every row has no delimiter or quote inside a cell, and splitting is many times faster than parsing.
  const split = text.split(delimiter);
  const cells = /\s/.test(text) ? split.map((cell) => cell.trim()) : split;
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

const SIMPLE_CELL = /^(?:"[^"]*"$|(?!"))/;

const unquoted = (cell: string): string => (cell.startsWith('"') ? cell.slice(1, -1).trim() : cell);

/** Text as a CSV cell that a spreadsheet will not run as a formula. `withoutFormulaGuard` undoes the guard. */
export function toCell(text: string): string {
  const guarded = /^'*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text;
  return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export const withoutFormulaGuard = (cell: string): string =>
  cell[0] === "'" && /^'+[=+\-@＝＋－＠]/.test(cell) ? cell.slice(1) : cell;
