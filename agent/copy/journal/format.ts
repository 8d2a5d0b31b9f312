import { InputError } from '../../../logs/input-error.js';
import type { ByteRange } from '../../drivers/driver.js';
import { readSoundLines } from './read-lines.js';

/** Version 2 added the line `handed`. */
export const JOURNAL_VERSION = 2;
export const JOURNAL_FORMAT = 'xfertune-copy-journal';

/** The first line. The token keeps this journal's staging files apart from those of any other. */
export interface Header {
  format: typeof JOURNAL_FORMAT;
  version: number;
  token: string;
}

type Span = [offset: number, length: number];

/** Every later line. A file is known by a hash of its two URLs, so no secret in them is stored. */
export type Line =
  | [event: 'begun', key: string, folder: string, span: Span | null]
  | [event: 'stored', key: string, size: number | null, version: string | null, span: Span]
  | [event: 'handed', key: string, ticket: string, seal: number]
  | [event: 'done', key: string, seal: number]
  | [event: 'reset', key: string];

/** What earlier runs did to one file: its staging, or once it has its name, a seal over both ends' size and version. */
export type Past = Staging | Handed | number;

/** The file was given, or was about to be given, to a service. */
export interface Handed {
  ticket: string;
  /** The seal that it would have when done. */
  seal: number;
}

export const isHanded = (past: Past | undefined): past is Handed => typeof past === 'object' && 'ticket' in past;

export interface Staging {
  /** Of the source, when the last part was stored. */
  size: number | null;
  version: string | null;
  /** The destination folder, without credentials. */
  folder: string;
  /** Parts known to be in the staging file. */
  stored: ByteRange[];
  /** Pieces that were under way, and may or may not have arrived. Null is the whole file. */
  begun: (ByteRange | null)[];
}

export interface Contents {
  version: number;
  token: string;
  pasts: Map<string, Past>;
  /** The length of the file without a last line that was cut short. */
  soundBytes: number;
}

/** Null when there is no journal, or it never got past its first line. */
export async function readJournal(path: string): Promise<Contents | null> {
  let contents: Omit<Contents, 'soundBytes'> | undefined;
  const take = (value: Header & Line): void => {
    if (contents) apply(value, contents.pasts);
    else contents = { ...checked(value, path), pasts: new Map() };
  };
  const damage = (lineNumber: number): InputError =>
    new InputError(`The copy journal ${path} is damaged at line ${lineNumber}. Delete it to start this copy afresh.`);
  const soundBytes = await readSoundLines(path, take, damage);
  return contents ? { ...contents, soundBytes } : null;
}

function checked({ format, version, token }: Header, path: string): Omit<Header, 'format'> {
  if (format === JOURNAL_FORMAT && version > JOURNAL_VERSION) {
    throw new InputError(
      `The copy journal ${path} has format version ${version}, from a newer xfertune; this one reads ${JOURNAL_VERSION}. ` +
        'Upgrade, or delete it to start this copy afresh.',
    );
  }
  if (format !== JOURNAL_FORMAT || !(version >= 1) || !/^[0-9a-f]+$/.test(token)) throw new SyntaxError();
  return { version, token };
}

function apply(line: Line, pasts: Map<string, Past>): void {
  const key = line[1];
  const past = pasts.get(key);
  const staging = typeof past === 'object' && !isHanded(past) ? past : undefined;
  if (!/^[0-9a-f]+$/.test(key)) throw new SyntaxError();
  if (line[0] === 'reset') pasts.delete(key);
  else if (line[0] === 'done' && typeof line[2] === 'number') pasts.set(key, line[2]);
  else if (line[0] === 'handed' && typeof line[2] === 'string') pasts.set(key, { ticket: line[2], seal: line[3] });
  else if (line[0] === 'begun') {
    const range = line[3] && toRange(line[3]);
    if (staging) staging.begun.push(range);
    else pasts.set(key, { size: null, version: null, folder: line[2], stored: [], begun: [range] });
  } else if (line[0] === 'stored' && staging) {
    const range = toRange(line[4]);
    [staging.size, staging.version] = [line[2], line[3]];
    staging.stored.push(range);
    staging.begun = staging.begun.filter((begun) => begun?.offset !== range.offset);
  } else throw new SyntaxError();
}

function toRange([offset, length]: Span): ByteRange {
  if (![offset, length].every((value) => Number.isSafeInteger(value) && value >= 0)) throw new SyntaxError();
  return { offset, length };
}
