import { RowError } from '../row-error.js';
import { type JsonPiece, JsonSplitter } from './json-splitter.js';
import { LONGEST_LINE } from './limits.js';
import type { Line } from './lines.js';
import { keyOf, type Numbered, Row } from './row.js';

/** The objects of a JSON file: one a line, one after another, or in lists of any length. */
export async function* readJsonRows(chunks: AsyncIterable<Line[]>, file: string): AsyncGenerator<Numbered<JsonRow>[]> {
  const splitter = new JsonSplitter(file);
  const toRow = ({ line, text }: JsonPiece): Numbered<JsonRow> => {
    const values = parseJsonObject(text) ?? parseJsonObject(mended(text));
    const entry = values ? jsonRow(values) : new RowError(`expected a whole JSON object; ${causeOfDamage(text)}`);
    return { line, entry, entangled: !splitter.isLineByLine };
  };
  for await (const lines of chunks) yield splitter.take(lines).map(toRow);
  yield splitter.finish().map(toRow);
}

/** Python writes an unknown number as NaN, and people leave a comma after the last item. */
const mended = (text: string): string =>
  text.length > LONGEST_LINE
    ? text
    : text.replace(
        /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|,(?=\s*[}\]])/g,
        (found) => ({ NaN: 'null', ',': '' })[found] ?? found,
      );

const causeOfDamage = (text: string): string =>
  text.includes('\uFFFD') ? 'save the file as UTF-8' : 'it is damaged or cut short';

/** Tells which keys some lines of JSON hold, though they may stop in the middle of an object or quote one. */
export function keysIn(lines: readonly Line[]): (name: string) => boolean {
  const names = lines.flatMap(({ text }) => text.match(/"[^"\\]{1,50}\\?"\s*:/g) ?? []);
  const keys = new Set(names.map((name) => keyOf(name)));
  return (name) => keys.has(keyOf(name));
}

/** An object's values by `keyOf`, or null. The parser's own message is dropped: it quotes the line, secrets and all. */
export function parseJsonObject(text: string): Map<string, unknown> | null {
  try {
    return valuesOf(JSON.parse(text));
  } catch {
    return null;
  }
}

function valuesOf(object: unknown): Map<string, unknown> | null {
  if (typeof object !== 'object' || object === null || Array.isArray(object)) return null;
  const values = new Map<string, unknown>();
  for (const name in object) values.set(keyOf(name), object[name as keyof object]);
  return values;
}

export const jsonRow = (values: Map<string, unknown>): JsonRow => new JsonRow(values);

const NOTATION = { decimalMark: '.' } as const;

export class JsonRow extends Row {
  constructor(private readonly values: Map<string, unknown>) {
    super(NOTATION);
  }

  protected valueAt(column: string): unknown {
    const value = this.values.get(keyOf(column));
    return typeof value === 'string' ? value.trim() : value;
  }

  mayBeCutShort(): boolean {
    return false;
  }

  has(column: string): boolean {
    return this.values.has(keyOf(column));
  }

  isTrue(column: string): boolean {
    const value = this.valueAt(column);
    return value === true || value === 'true';
  }

  /** The object under a key, also where a broker has passed it on as a string. */
  child(column: string): JsonRow | null {
    const value = this.valueAt(column);
    const values =
      typeof value === 'string' ? parseJsonObject(value.slice(0, value.lastIndexOf('}') + 1)) : valuesOf(value);
    return values && jsonRow(values);
  }

  /** The objects in the list under a key. */
  children(column: string): JsonRow[] {
    const list = this.valueAt(column);
    return (Array.isArray(list) ? list : []).flatMap((item) => valuesOf(item) ?? []).map(jsonRow);
  }
}
