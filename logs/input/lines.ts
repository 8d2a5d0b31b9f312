import { InputError } from '../input-error.js';
import { LONGEST_LINE } from './limits.js';

export interface Line {
  /** Counted from 1, as an editor shows it. */
  number: number;
  text: string;
  /** False for a last line with no line ending, which may have been cut short, and for a part that more follows. */
  ended: boolean;
}

// CR CR LF is what Windows makes of CR LF written in text mode.
const LINE_ENDING = /\r{0,2}\n|\r/;

/**
 * Splits text at any line ending, in chunks. A line over the limit comes in parts that share its number, each but the
 * last over the limit too. Only JSON can use those; other readers go through `refuseLongLines`.
 */
export async function* splitLines(pieces: AsyncIterable<string>): AsyncGenerator<Line[]> {
  let count = 0;
  let rest = '';
  let held = '';
  const split = (text: string): Line[] => {
    const texts = text.split(text.includes('\r') ? LINE_ENDING : '\n');
    texts[0] = rest + texts[0];
    rest = texts.pop() ?? '';
    return texts.map((each) => ({ number: ++count, text: withoutMarks(each), ended: true }));
  };
  const takeRest = (): Line[] => {
    const text = withoutMarks(rest);
    rest = '';
    return text === '' ? [] : [{ number: count + 1, text, ended: false }];
  };
  for await (const piece of pieces) {
    const text = held + piece;
    // A CR at the end of a piece may be the first part of an ending.
    held = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    yield split(text.slice(0, text.length - held.length));
    if (rest.length > LONGEST_LINE) yield takeRest();
  }
  yield split(held);
  yield takeRest();
}

/** Files joined with `cat` have byte-order marks in the middle, and a log emptied while open starts with zeros. */
function withoutMarks(text: string): string {
  const first = text.charCodeAt(0);
  return first === 0xfeff || first === 0 ? text.replace(/^[\uFEFF\0]+/, '') : text;
}

export async function* refuseLongLines(chunks: AsyncIterable<Line[]>, file: string): AsyncGenerator<Line[]> {
  for await (const lines of chunks) {
    const problem = longLineIn(lines, file);
    if (problem) throw new InputError(problem);
    yield lines;
  }
}

/** What to say about a line over the limit, if there is one. */
export function longLineIn(lines: readonly Line[], file: string): string | undefined {
  const long = lines.find(({ text }) => text.length > LONGEST_LINE);
  return long && `${file}, line ${long.number}: expected a line of at most ${LONGEST_LINE} characters`;
}

/** Control characters count as blank: old Windows programs end a file with Ctrl-Z. */
export const isBlankOrComment = (text: string): boolean => /^[\s\p{Cc}]*(?:$|#)/u.test(text);
