import type { JsonRow } from '../input/json-rows.js';

/** Where brokers, monitoring systems and search engines put the message that they carry. */
const CARRIERS = ['_source', 'data', 'body', 'message', 'payload'];
const MOST_ENVELOPES = 4;

/** The object that has one of some keys: this one, or the one inside its envelopes. */
export function unwrap(row: JsonRow, keys: readonly string[], envelopes = MOST_ENVELOPES): JsonRow | null {
  if (keys.some((key) => row.has(key))) return row;
  for (const carrier of envelopes > 0 ? CARRIERS : []) {
    const child = row.child(carrier);
    const found = child && unwrap(child, keys, envelopes - 1);
    if (found) return found;
  }
  return null;
}
