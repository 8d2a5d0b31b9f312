// JSON parsers want one whole, sound document. Logs are many documents, or one too large to hold, with damage here and
// there. So this only finds where each object starts and stops, and leaves what is inside it to JSON.parse.
import { InputError } from '../input-error.js';
import { DEEPEST_NESTING, LARGEST_JSON_ENTRY } from './limits.js';
import { isBlankOrComment, type Line } from './lines.js';

export interface JsonPiece {
  line: number;
  /** An object, or the damaged text that stands where one should. */
  text: string;
}

/** Where Globus and Elasticsearch keep their lists. The objects in one are entries, and those around it are not. */
const LIST_PATHS = ['DATA', 'hits.hits'];
const DEEPEST_LIST = 2;
const LONGEST_KEY = 100;

/** Takes lines, and gives the objects that stand in them one after another or in lists. */
export class JsonSplitter {
  /** No object so far has been in a list, or on several lines. */
  isLineByLine = true;
  private found: JsonPiece[] = [];
  private hasFoundAny = false;
  private line = 0;
  private openLists = 0;
  /** How many objects stand open around the current list. */
  private wrappers = 0;
  /** The object being read. It is a remnant if it is only what follows a list in its wrapper. */
  private entry: (JsonPiece & { brackets: string[]; isRemnant: boolean }) | null = null;
  /** The keys that lead to the latest of the entry's outer brackets. */
  private readonly path: string[] = [];
  private inString = false;
  private isEscaped = false;
  private lastSign = '';
  /** The end of the entry's text, kept apart because slicing a long joined string copies all of it. */
  private recent = '';

  constructor(private readonly file: string) {}

  take(lines: readonly Line[]): JsonPiece[] {
    for (const { number, text, ended } of lines) {
      const startsLine = number !== this.line;
      this.line = number;
      if (startsLine && !this.entry && isBlankOrComment(text)) continue;
      for (let at = 0; at < text.length; ) at = this.entry ? this.readEntry(text, at) : this.readBetween(text, at);
      if (ended) this.endLine();
    }
    return this.found.splice(0);
  }

  /** What is left open at the end of the file. */
  finish(): JsonPiece[] {
    if (this.entry) this.endEntry();
    else if (this.openLists > 0) this.found.push({ line: this.line, text: '' });
    return this.found.splice(0);
  }

  private readBetween(text: string, at: number): number {
    const sign = text.charAt(at);
    if (sign === '{') {
      this.entry = { line: this.line, text: '', brackets: [], isRemnant: false };
      return at;
    }
    if (sign === '[' && /^\s*(?:[{[\]]|$)/.test(text.slice(at + 1, at + 100))) {
      this.isLineByLine = false;
      this.checkDepth(++this.openLists);
    } else if (sign === ']') this.closeList();
    // Message brokers end each object with a control character.
    else if (sign > ' ' && sign !== ',') return this.readStray(text, at);
    return at + 1;
  }

  private closeList(): void {
    this.openLists = Math.max(this.openLists - 1, 0);
    if (this.openLists > 0 || this.wrappers === 0) return;
    this.entry = { line: this.line, text: '', brackets: Array(this.wrappers).fill('{'), isRemnant: true };
    this.wrappers = 0;
    this.lastSign = ']';
  }

  /** Words before a line's object (a spool's `CO`, a logger's time) and a title above the first are no damage. */
  private readStray(text: string, at: number): number {
    const next = text.indexOf('{', at);
    const stray = text.slice(at, next < 0 ? undefined : next);
    const isHarmless = this.openLists === 0 && !stray.includes('"') && (next >= 0 || !this.hasFoundAny);
    if (!isHarmless) this.found.push({ line: this.line, text: '' });
    return at + stray.length;
  }

  private readEntry(text: string, from: number): number {
    const brackets = this.entry?.brackets ?? [];
    for (let at = from; at < text.length; at++) {
      if (this.inString) {
        at = this.endOfString(text, at);
        continue;
      }
      const sign = text.charAt(at);
      if (sign <= ' ') continue;
      if (sign === '"') this.inString = true;
      else if (sign === '{' && brackets.length > 0 && !this.expectsValue(brackets)) {
        // The entry was cut short, and this is the next.
        this.endEntry(text.slice(from, at));
        return at;
      } else if (sign === '{' || sign === '[') {
        const depth = brackets.length;
        if (depth > 0 && depth <= DEEPEST_LIST) {
          this.path.splice(depth - 1, DEEPEST_LIST, this.keyBefore(text, from, at));
          if (sign === '[' && LIST_PATHS.includes(this.path.join('.'))) return this.openList(depth, at);
        }
        this.checkDepth(brackets.push(sign));
      } else if ((sign === '}' || sign === ']') && brackets.pop() && brackets.length === 0) {
        this.endEntry(text.slice(from, at + 1));
        return at + 1;
      }
      this.lastSign = sign;
    }
    this.keep(text.slice(from));
    return text.length;
  }

  /** The place of the closing quote, or the end of the text. */
  private endOfString(text: string, from: number): number {
    let at = this.isEscaped ? from + 1 : from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) break;
      if (code === BACKSLASH) at++;
    }
    this.isEscaped = at > text.length;
    this.inString = at >= text.length;
    return at;
  }

  private expectsValue(brackets: string[]): boolean {
    return brackets.at(-1) === '{' ? this.lastSign === ':' : this.lastSign === '[' || this.lastSign === ',';
  }

  private keyBefore(text: string, from: number, at: number): string {
    const before = this.recent + text.slice(Math.max(from, at - LONGEST_KEY), at);
    return /"(\w+)"\s*:\s*$/.exec(before)?.[1] ?? '';
  }

  private openList(depth: number, at: number): number {
    this.entry = null;
    this.recent = '';
    this.wrappers = depth;
    this.openLists = 1;
    this.isLineByLine = false;
    return at + 1;
  }

  private endLine(): void {
    if (!this.entry) return;
    // No string holds a line ending. And among objects of one line each, a line that stops early is an entry of its own.
    const isBroken = this.isLineByLine && (this.inString || (this.hasFoundAny && this.entry.text.includes('"')));
    this.inString = false;
    this.isEscaped = false;
    if (isBroken) this.endEntry();
    else {
      this.isLineByLine = false;
      this.keep('\n');
    }
  }

  private keep(text: string): void {
    if (!this.entry) return;
    this.entry.text += text;
    this.recent = (this.recent + text.slice(-LONGEST_KEY)).slice(-LONGEST_KEY);
    if (this.entry.text.length > LARGEST_JSON_ENTRY) {
      throw this.refusal(this.entry.line, `a JSON object of at most ${LARGEST_JSON_ENTRY} characters`);
    }
  }

  private endEntry(last = ''): void {
    if (this.entry && !this.entry.isRemnant) this.found.push({ line: this.entry.line, text: this.entry.text + last });
    this.hasFoundAny = true;
    this.entry = null;
    this.recent = '';
  }

  private checkDepth(depth: number): void {
    if (depth > DEEPEST_NESTING) throw this.refusal(this.line, `JSON nested at most ${DEEPEST_NESTING} deep`);
  }

  private refusal(line: number, expected: string): InputError {
    return new InputError(`${this.file}, line ${line}: expected ${expected}`);
  }
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
