import { RowError } from '../row-error.js';
import type { Line } from './lines.js';
import { keyOf, type NumberedRow, Row } from './row.js';

/** The objects of a JSON Lines file, without blank lines and comments. */
export async function* readJsonRows(chunks: AsyncIterable<Line[]>): AsyncGenerator<NumberedRow[]> {
  for await (const lines of chunks) {
    yield lines
      .filter(({ text }) => !/^\s*(?:$|#)/.test(text))
      .map(({ number, text }) => {
        const values = parseJsonObject(text);
        return { line: number, row: values ? jsonRow(values) : new RowError('expected one whole JSON object') };
      });
  }
}

/** An object's values by `keyOf`, or null. The parser's own message is dropped: it quotes the line, secrets and all. */
export function parseJsonObject(text: string): Map<string, unknown> | null {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    return null;
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return null;
  return new Map(Object.entries(parsed).map(([name, value]) => [keyOf(name), value]));
}

export const jsonRow = (values: Map<string, unknown>): Row => new Row((key) => values.get(key), '.');
