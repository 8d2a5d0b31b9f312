import { findNodeAtLocation, type Node, type ParseError, parse, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { z } from 'zod';
import { nameOf, unpackedBytes } from '../../logs/input/bytes.js';
import { decodeText } from '../../logs/input/text.js';
import { InputError } from '../../logs/input-error.js';
import { shown } from '../../logs/row-error.js';
import { describeBytes } from '../../online/wording.js';
import { unreadKeys } from './unread-keys.js';

const MOST_LISTED = 10;
const LENIENT = { allowTrailingComma: true };

/** Reads and checks a JSON file, or `-` for standard input. Comments and trailing commas are let through. */
export async function readJson<T>(
  path: string,
  schema: z.ZodType<T>,
  mostBytes: number,
  onWarning?: (message: string) => void,
): Promise<T> {
  const file = nameOf(path);
  const text = await readText(path, mostBytes);
  const written = parseJson(text, file);
  const { data, error } = schema.safeParse(written);
  if (!error) {
    const unread = onWarning ? [...unreadKeys(written, data)].slice(0, MOST_LISTED) : [];
    if (unread.length > 0)
      onWarning?.(`${file}: passed over keys that mean nothing here: ${unread.map(shown).join(', ')}`);
    return data;
  }
  const tree = unlessTooDeep(file, () => parseTree(text, [], LENIENT));
  const lines = error.issues.slice(0, MOST_LISTED).map(({ path: steps, message }) => {
    const place = steps.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
    return `${file}, line ${lineAt(text, offsetOf(tree, steps))}: ${place && `${place.replace(/^\./, '')}: `}${message}`;
  });
  if (error.issues.length > MOST_LISTED) lines.push(`...and ${error.issues.length - MOST_LISTED} more`);
  throw new InputError(lines.join('\n'));
}

async function readText(path: string, mostBytes: number): Promise<string> {
  const file = nameOf(path);
  let text = '';
  for await (const piece of decodeText(unpackedBytes(path), file)) {
    text += piece;
    if (text.length > mostBytes) throw new InputError(`${file}: expected at most ${describeBytes(mostBytes)}`);
  }
  if (text.trim() === '') throw new InputError(`${file}: expected JSON, but it is empty`);
  // Text pasted from a web page is indented with no-break spaces, and DOS ends a file with Ctrl-Z.
  return text
    .replace(/^\uFEFF+|\cZ$/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/"(?:[^"\\\n]|\\.)*"?|\u00A0/g, (found) => (found === '\u00A0' ? ' ' : found));
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The engine's message gives no line, and quotes text that may hold a password.
    const errors: ParseError[] = [];
    const value = unlessTooDeep(file, () => parse(text, errors, LENIENT));
    if (!errors[0]) return value;
    const { error, offset } = errors[0];
    const stray = /^(-?Infinity|NaN|None|True|False|```|['“”])/.exec(text.slice(offset, offset + 9))?.[0];
    const problem = stray
      ? `${stray} is not allowed here`
      : printParseErrorCode(error)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
    throw new InputError(`${file}, line ${lineAt(text, offset)}: not valid JSON: ${problem}`);
  }
}

function unlessTooDeep<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`${file}: its brackets are nested too deeply`) : error;
  }
}

/** Where a value starts, or the nearest one above it that is there. */
function offsetOf(tree: Node | undefined, steps: PropertyKey[]): number {
  if (!tree || steps.length === 0) return tree?.offset ?? 0;
  return findNodeAtLocation(tree, steps as (string | number)[])?.offset ?? offsetOf(tree, steps.slice(0, -1));
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;
