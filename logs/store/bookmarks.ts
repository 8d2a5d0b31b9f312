// Bookmarks only save reading. They are written after the segment, and dropped if in any doubt.
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { writeFileAtomically } from '../atomic-file.js';
import { FIELDS, type Field } from '../columns.js';
import type { TransferRecord } from '../record.js';
import { ignoring } from '../system-error.js';
import { checksumOfData } from './checksum.js';
import { layoutOf } from './layout.js';
import { parseJson } from './parse-json.js';
import { listSegments } from './segment-files.js';

const BOOKMARK = z.object({
  /** A digest of the file's identity, size and times, by which an untouched one is known unopened. */
  stamp: z.string(),
  /** A digest of whatever else decides what its lines become. */
  options: z.string(),
  /** How much was read, unpacked, with digests of its beginning and of all of it. */
  bytes: z.number(),
  head: z.string(),
  checksum: z.string(),
  /** Where its last whole line ends, if it can be read on from there, and the bad rows before that. */
  resume: z.object({ bytes: z.number(), lines: z.number(), rejected: z.number() }).nullable(),
  /** The last record, if it may change as the log grows. */
  unfinished: z
    .custom<TransferRecord>((value) =>
      FIELDS.every((field) => (value as Record<Field, unknown>)?.[field] !== undefined),
    )
    .nullable(),
  records: z.number(),
  rejected: z.number(),
});

/** How far one log has been read. It holds neither the log's name nor its text. */
export type Bookmark = z.infer<typeof BOOKMARK>;

const VERSION = 1;
const FILE = z.object({
  version: z.literal(VERSION),
  segments: z.number(),
  checksum: z.string(),
  logs: z.array(BOOKMARK),
});

/** Newest first. None, if a segment that they were written after has gone. */
export async function loadBookmarks(home: string): Promise<Bookmark[]> {
  const text = await readFile(layoutOf(home).bookmarks, 'utf8').catch(ignoring('ENOENT'));
  const { data } = FILE.safeParse(parseJson(text ?? ''));
  const segments = await listSegments(home);
  return data && data.checksum === checksumOfData(segments.slice(0, data.segments)) ? data.logs : [];
}

const MOST_IDLE_KEPT = 10_000;

export async function saveBookmarks(home: string, used: Bookmark[], idle: Bookmark[]): Promise<void> {
  const segments = await listSegments(home);
  const logs = [...used, ...idle.slice(0, MOST_IDLE_KEPT)];
  const file = { version: VERSION, segments: segments.length, checksum: checksumOfData(segments), logs };
  await writeFileAtomically(layoutOf(home).bookmarks, JSON.stringify(file));
}
