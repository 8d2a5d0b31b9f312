import { type RowError, unexpected } from '../row-error.js';
import { type DecimalMark, parseNumber } from './numbers.js';
import { parseTime } from './times.js';

/** A row as it stands in a file, or the reason why its line is not one. */
export interface NumberedRow {
  line: number;
  row: Row | RowError;
  unfinished?: boolean;
}

const UNKNOWN = /^(?:|-|na|n\/a|#n\/a|nan|null|none|unknown|\\n)$/i;

/** Named values from a table or a JSON object. A value that cannot be read throws a RowError. */
export class Row {
  constructor(
    private readonly valueAt: (key: string) => unknown,
    private readonly decimalMark: DecimalMark,
    /** The key of the value that a file with no final line ending stops in. */
    private readonly unfinishedKey?: string,
  ) {}

  /** Empty if the column is absent. */
  text(column: string): string {
    const value = this.valueAt(keyOf(column)) ?? '';
    if (typeof value !== 'string' && typeof value !== 'number') throw unexpected(column, 'text or a number', value);
    return String(value).trim();
  }

  number(column: string): number | null {
    const text = this.text(column);
    // Adding 0 turns -0, which an export could not give back, into 0.
    return UNKNOWN.test(text) ? null : parseNumber(text, this.decimalMark, column) + 0;
  }

  time(column: string): number | null {
    const text = this.text(column);
    return UNKNOWN.test(text) ? null : parseTime(text, column);
  }

  mayBeCutShort(column: string): boolean {
    return this.unfinishedKey === keyOf(column);
  }
}

// The same few names are looked up for every row. The bound is for JSON whose keys never repeat.
const MOST_REMEMBERED = 1000;
const keys = new Map<string, string>();

/** Column names compare by letters and digits alone: `Throughput (Mbps)` is `throughput_mbps`. */
export function keyOf(name: string): string {
  let key = keys.get(name);
  if (key === undefined) {
    key = name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
    if (keys.size < MOST_REMEMBERED) keys.set(name, key);
  }
  return key;
}
