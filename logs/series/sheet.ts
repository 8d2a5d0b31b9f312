import { parseJsonObject } from '../input/json-rows.js';
import { isBlankOrComment, type Line } from '../input/lines.js';
import { InputError } from '../input-error.js';
import { isDate, isMissing, isNumber, mostly } from './cell-kinds.js';
import { cellsOf, delimiterOf, NO_DELIMITER } from './delimiter.js';

export interface Sheet {
  file: string;
  delimiter: string;
  /** One for each column, and empty where there is none. */
  names: string[];
  rows: { line: number; cells: string[] }[];
}

interface SheetOptions {
  /** The user has named a column. */
  hasColumns: boolean;
  warn(message: string): void;
}

export const SAMPLE_ROWS = 500;

/** The rows of a file, below its titles and header if it has any. */
export function sheetOf(all: Line[], file: string, { hasColumns, warn }: SheetOptions): Sheet {
  const lines = all.filter(({ text }) => !isBlankOrComment(text) || /^\s*#N\/A/i.test(text));
  if (lines[0]?.text.trimStart().startsWith('{')) return jsonSheet(lines, file);
  const sample = lines.slice(0, SAMPLE_ROWS).map(({ text }) => text);
  const delimiter = delimiterOf(sample, file, hasColumns);
  const split = lines.flatMap(({ number: line, text }) => {
    const cells = cellsOf(text, delimiter);
    if (!cells) throw new InputError(`${file}, line ${line}: a quotation mark is not closed, or stands inside a cell`);
    return cells.length > 1 && cells.every((cell) => cell === '') ? [] : [{ line, cells }];
  });

  const start = firstRowOf(split, file);
  const header = split[start - 1];
  if (start > 1 && delimiter === NO_DELIMITER) warn(`lines 1 to ${header?.line} are taken as a title and a header`);
  else if (header?.cells.length === 1 && /^\W*\w?[.,]?\d/.test(header.cells[0] ?? '')) {
    warn(`line ${header.line} is not a number, so it is taken as a header`);
  }
  const heading = header?.cells.join('\n');
  const rows = split.slice(start).filter(({ cells }) => cells[0] !== header?.cells[0] || cells.join('\n') !== heading);
  const names = namesOf(header?.cells ?? [], rows.slice(0, SAMPLE_ROWS));

  const misfit = rows.find(({ cells }) => !fits(cells, names, delimiter));
  if (misfit) {
    throw new InputError(
      `${file}, line ${misfit.line}: expected ${names.length} cells, but got ${misfit.cells.length}`,
    );
  }
  const blank = all.slice(rows[0]?.line, rows.at(-1)?.line).find(({ text }) => text.trim() === '');
  if (blank && delimiter === NO_DELIMITER) {
    warn(`empty lines, such as line ${blank.number}, are skipped. Write NA for a missing value`);
  }
  return { file, delimiter, names, rows };
}

/** The first row with a number, or one just above it whose value is missing or mistyped. */
function firstRowOf(rows: Sheet['rows'], file: string): number {
  const numbered = rows.findIndex(({ cells }) => cells.some(isNumber) && !isUnnamedHeader(cells));
  const model = rows[numbered]?.cells;
  if (!model) throw new InputError(`${file} holds no numbers. Expected one a line, or a table with a column of them`);
  const isRow = (cells: string[]): boolean =>
    cells.every(isMissing) || cells.some((cell, column) => isDate(cell) && isDate(model[column] ?? ''));
  return rows.slice(0, numbered).findLastIndex(({ cells }) => !isRow(cells)) + 1;
}

/** pandas heads an index and unnamed columns with `,0,1`. */
const isUnnamedHeader = (cells: string[]): boolean =>
  cells.every((cell, index) => cell === (index === 0 ? '' : String(index - 1)));

function namesOf(header: string[], rows: Sheet['rows']): string[] {
  const widths = rows.map(({ cells }) => cells.length);
  const width = [...new Set(widths)].find((each) => mostly(widths, (other) => other === each)) ?? widths[0] ?? 1;
  // R gives its row names no heading.
  const lacksFirst = header.length === width - 1 && rows.some(({ cells }) => cells.at(-1));
  if (lacksFirst) return ['', ...header];
  return Array.from({ length: width }, (_, column) => (header.length < width - 1 ? '' : (header[column] ?? '')));
}

/** Empty cells at the end of a row may be left off, or added. */
function fits(cells: string[], names: string[], delimiter: string): boolean {
  if (cells.length < names.length) return delimiter !== ' ' && cells.length === names.length - 1 && !names.at(-1);
  return cells.length === names.length || cells.slice(names.length).every((cell) => cell === '');
}

/** JSON Lines with `value` and perhaps `time`, as a saved stream has. Its other messages are passed over. */
function jsonSheet(lines: Line[], file: string): Sheet {
  const rows = lines.flatMap(({ number: line, text }) => {
    const object = parseJsonObject(text);
    if (!object) throw new InputError(`${file}, line ${line}: expected a whole JSON object`);
    const cells = ['time', 'value'].map((key) => object.get(key) ?? '');
    const texts = cells.map((cell) => (typeof cell === 'string' ? cell : JSON.stringify(cell)));
    return object.has('value') ? [{ line, cells: texts }] : [];
  });
  if (rows.length === 0) throw new InputError(`${file}: expected JSON objects with the key "value"`);
  return { file, delimiter: NO_DELIMITER, names: ['time', 'value'], rows };
}
