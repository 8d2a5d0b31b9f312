import { createReadStream } from 'node:fs';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { decodeText } from '../../../logs/input/text.js';
import { InputError } from '../../../logs/input-error.js';
import { causeOf, isSystemError } from '../../../logs/system-error.js';

export interface ConfigDocument {
  /** Every value is text, so that YAML does not take the host `no` for false, or `1.10` for 1.1. */
  contents: unknown;
  /** The line of a key, or of the nearest one above it that is there. */
  lineOf(path: readonly PropertyKey[]): number;
}

const MOST_CHARACTERS = 1_000_000;

export async function readDocument(file: string): Promise<ConfigDocument> {
  const text = await readText(file);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text, {
    schema: 'failsafe',
    lineCounter,
    // Pretty ones quote the line, which may hold a secret put there in error.
    prettyErrors: false,
    logLevel: 'error',
  });
  const mistake = findSyntaxMistake(document, text);
  if (mistake) throw new InputError(`${file}, line ${lineAt(mistake.offset)}: ${mistake.problem}`);
  try {
    return { contents: document.toJS(), lineOf: (path) => lineAt(offsetOf(document.contents, path)) };
  } catch (error) {
    throw new InputError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}

async function readText(file: string): Promise<string> {
  let text = '';
  try {
    for await (const piece of decodeText(createReadStream(file), file)) {
      text += piece;
      if (text.length > MOST_CHARACTERS) throw new InputError(`${file} is over 1 MB, the most for a configuration`);
    }
  } catch (error) {
    throw isSystemError(error) ? new InputError(`Cannot read the configuration ${file}: ${causeOf(error)}`) : error;
  }
  // Text pasted from a web page has no-break spaces in its indents and after its colons.
  return text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/(?:^|[:-])[ \u00A0]+/gm, (spacing) => spacing.replaceAll('\u00A0', ' '));
}

function findSyntaxMistake(document: Document, text: string): { offset: number; problem: string } | undefined {
  let star: number | undefined;
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) star ??= alias.range?.[0];
    },
  });
  if (star !== undefined) return { offset: star, problem: 'a value that starts with * needs quotes around it' };
  const [error] = [...document.errors, ...document.warnings];
  if (!error) return undefined;
  const [offset] = error.pos;
  if (error.code === 'DUPLICATE_KEY') return { offset, problem: `${/[^:\n]*/.exec(text.slice(offset))}: given twice` };
  return { offset, problem: `this is not valid YAML. ${error.message.replace(/: ".*/s, '')}` };
}

function offsetOf(node: unknown, [step, ...rest]: readonly PropertyKey[], reached = 0): number {
  const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
  const item = isSeq(node) && typeof step === 'number' ? node.items[step] : undefined;
  const found = pair?.key ?? item;
  return isNode(found) ? offsetOf(pair?.value ?? item, rest, found.range?.[0]) : reached;
}
