import type { Row } from '../input/row.js';
import { RowError } from '../row-error.js';

/** The first of some fields that holds a time. One that cannot be read is no reason to lose the transfer. */
export function queueTimeIn(row: Row, ...keys: string[]): number | null {
  for (const key of keys) {
    try {
      const time = row.knows(key) ? row.time(key) : null;
      if (time !== null && time > 0) return time;
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
    }
  }
  return null;
}
