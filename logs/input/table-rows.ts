import { RowError } from '../row-error.js';
import { splitCells, withoutFormulaGuard } from './cells.js';
import { type Line, refuseLongLines } from './lines.js';
import { keyOf, type Numbered, Row } from './row.js';
import type { Table } from './table.js';

/** A quote still open after this many lines is a stray one. */
const MOST_LINES_IN_A_ROW = 50;

/** The rows below a table's header, without blank rows, comments and repeats of the header. */
export async function* readTableRows(chunks: AsyncIterable<Line[]>, table: Table): AsyncGenerator<Numbered<Row>[]> {
  const toRow = rowMaker(table);
  let waiting: Line[] = [];
  // Rows are taken only while enough lines follow to close any quote that they open.
  const takeRows = (linesToLeave: number): Numbered<Row>[] => {
    const rows: Numbered<Row>[] = [];
    let index = 0;
    while (index < waiting.length - linesToLeave) {
      const { cells, lineCount } = cellsFrom(waiting, index, table);
      const line = waiting[index];
      const row = line && toRow(cells, line);
      const unfinished = !waiting[index + lineCount - 1]?.ended;
      // A quote that is open at the end of the file may yet be closed by a writer.
      const entangled = cells === null && linesToLeave === 0;
      if (row) rows.push({ line: line.number, entry: row, unfinished, entangled });
      index += lineCount;
    }
    waiting = waiting.slice(index);
    return rows;
  };
  for await (const lines of refuseLongLines(chunks, table.file)) {
    waiting = waiting.concat(lines.filter(({ number }) => number > table.headerLine));
    yield takeRows(MOST_LINES_IN_A_ROW);
  }
  yield takeRows(0);
}

/** The cells of the row that starts at `index`, or null if its quotes do not pair up. */
function cellsFrom(lines: Line[], index: number, table: Table): { cells: string[] | null; lineCount: number } {
  let text = lines[index]?.text ?? '';
  let cells = splitCells(text, table.delimiter);
  if (typeof cells !== 'string') return { cells, lineCount: 1 };
  for (const [offset, next] of lines.slice(index + 1, index + MOST_LINES_IN_A_ROW).entries()) {
    if (cells !== 'open') break;
    text += `\n${next.text}`;
    if (next.text.includes('"')) cells = splitCells(text, table.delimiter);
    if (typeof cells !== 'string' && cells.length === table.keys.length) return { cells, lineCount: offset + 2 };
  }
  return { cells: null, lineCount: 1 };
}

function rowMaker(table: Table): (cells: string[] | null, line: Line) => Row | RowError | null {
  const { keys } = table;
  const indexes = new Map<string, number>();
  const namedCount = keys.findLastIndex((key) => key !== '') + 1;
  return (cells, line) => {
    const fits =
      cells &&
      cells.length >= namedCount &&
      (cells.length <= keys.length || cells.slice(keys.length).every((cell) => cell === ''));
    if (!fits && line.text.startsWith('#')) return null;
    if (!cells) return new RowError('a quotation mark is not closed, or stands in the middle of a cell');
    // Old Windows programs end a file with Ctrl-Z.
    if (cells.every((cell) => cell === '' || cell === '\x1a')) return null;
    if (!fits) return new RowError(`expected ${keys.length} cells, as in the header, but got ${cells.length}`);
    if (repeatsHeader(cells, keys)) return null;
    return new TableRow(table, indexes, cells, line.ended);
  };
}

function repeatsHeader(cells: string[], keys: string[]): boolean {
  // A quick way out for the usual row, which starts with a time or a number.
  const first = cells[0]?.charCodeAt(0) ?? 0;
  if (first >= 0x30 && first <= 0x39) return false;
  return keys.every((key, index) => key === keyOf(cells[index] ?? ''));
}

class TableRow extends Row {
  constructor(
    private readonly table: Table,
    /** The places of the columns asked for so far, shared by all rows. */
    private readonly indexes: Map<string, number>,
    private readonly cells: string[],
    private readonly ended: boolean,
  ) {
    super(table);
  }

  protected valueAt(column: string): string {
    const index = this.indexOf(column);
    return index < 0 ? '' : withoutFormulaGuard(this.cells[index] ?? '');
  }

  mayBeCutShort(column: string): boolean {
    return !this.ended && this.indexOf(column) === this.cells.length - 1;
  }

  private indexOf(column: string): number {
    let index = this.indexes.get(column);
    if (index === undefined) {
      index = this.table.keys.indexOf(keyOf(column));
      this.indexes.set(column, index);
    }
    return index;
  }
}
