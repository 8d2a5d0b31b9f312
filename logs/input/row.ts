import { type RowError, unexpected } from '../row-error.js';
import type { DayOrder } from './days.js';
import { type DecimalMark, parseNumber, plainNumber } from './numbers.js';
import { remembered } from './remembered.js';
import { parseTime } from './times.js';

/** An entry as it stands in a file, or the reason why its line is not one. */
export interface Numbered<Entry> {
  line: number;
  entry: Entry | RowError;
  /** Its line is the last and has no line ending. */
  unfinished?: boolean;
  /** The file cannot be read from just after it: it is in a list, or may go on in lines yet to be written. */
  entangled?: boolean;
}

/** How a file writes what can be written in two ways. */
export interface Notation {
  decimalMark: DecimalMark;
  dayOrders?: readonly DayOrder[];
}

const UNKNOWN = /^(?:|-|na|n\/a|#n\/a|nan|nat|null|none|unknown|\\n)$/i;

/** Named values from a table or a JSON object. A value that cannot be read throws a RowError. */
export abstract class Row {
  constructor(private readonly notation: Notation) {}

  protected abstract valueAt(column: string): unknown;

  /** Whether a file with no final line ending stops in this value. */
  abstract mayBeCutShort(column: string): boolean;

  /** Empty if the column is absent. */
  text(column: string): string {
    const value = this.valueAt(column) ?? '';
    if (typeof value === 'string') return value;
    if (typeof value === 'number') return String(value);
    throw unexpected(column, 'text or a number', value);
  }

  /** False if the column is absent, empty, or holds a word for "unknown". */
  knows(column: string): boolean {
    return !UNKNOWN.test(this.text(column));
  }

  number(column: string): number | null {
    const value = this.valueAt(column);
    // Adding 0 turns -0, which an export could not give back, into 0.
    if (typeof value === 'number') return value + 0;
    const plain = typeof value === 'string' ? plainNumber(value, this.notation.decimalMark) : null;
    if (plain !== null || value === '') return plain;
    return this.knows(column) ? parseNumber(this.text(column), this.notation.decimalMark, column) + 0 : null;
  }

  time(column: string): number | null {
    const text = this.text(column);
    return UNKNOWN.test(text) ? null : parseTime(text, column, this.notation.dayOrders);
  }
}

/** Column names compare by letters and digits alone: `Throughput (Mbps)` is `throughput_mbps`. */
export const keyOf = remembered((name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''));
