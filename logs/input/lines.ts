import { InputError } from '../input-error.js';

export interface Line {
  /** Counted from 1, as an editor shows it. */
  number: number;
  text: string;
  /** False for a last line with no line ending, which may have been cut short. */
  ended: boolean;
}

const LONGEST_LINE = 1_000_000;
// CR CR LF is what Windows makes of CR LF written in text mode.
const LINE_ENDING = /\r{0,2}\n|\r/;

/** Splits text at any line ending, in chunks. `file` names it in messages. */
export async function* splitLines(pieces: AsyncIterable<string>, file: string): AsyncGenerator<Line[]> {
  let count = 0;
  let rest = '';
  // Files joined with `cat` have byte-order marks in the middle.
  const toLine = (text: string, ended: boolean): Line => ({
    number: ++count,
    text: text.replace(/^\uFEFF/, ''),
    ended,
  });
  const split = (text: string): Line[] => {
    const texts = text.split(LINE_ENDING);
    rest = texts.pop() ?? '';
    return texts.map((each) => toLine(each, true));
  };
  for await (const piece of pieces) {
    const text = rest + piece;
    // A CR at the end of a piece may be the first part of an ending.
    const held = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield split(text.slice(0, text.length - held.length));
    rest += held;
    if (rest.length > LONGEST_LINE) {
      throw new InputError(`${file}, line ${count + 1}: expected a line of at most ${LONGEST_LINE} characters`);
    }
  }
  yield split(rest);
  if (rest !== '') yield [toLine(rest, false)];
}

/** The first lines, to tell the format by, and then every line from the start. The source is read once: it may be a pipe. */
export async function peekLines(
  chunks: AsyncGenerator<Line[]>,
  count: number,
): Promise<{ head: Line[]; all: AsyncIterable<Line[]> }> {
  let seen: Line[] = [];
  while (seen.length < count) {
    const next = await chunks.next();
    if (next.done) break;
    seen = seen.concat(next.value);
  }
  async function* all(): AsyncGenerator<Line[]> {
    yield seen;
    yield* chunks;
  }
  return { head: seen.slice(0, count), all: all() };
}
