import { stat } from 'node:fs/promises';
import { type LogChunk, type LogInput, type ReadOptions, readLog, unpackedBytes } from '../read-log.js';
import type { TransferRecord } from '../record.js';
import type { Bookmark } from '../store/bookmarks.js';
import { checksumOfData } from '../store/checksum.js';
import { type ByteTally, digestOfHead } from './byte-tally.js';
import { openLog } from './open-log.js';

export interface Shelf {
  bookmarks: Bookmark[];
  byStamp: Map<string, Bookmark>;
  /** The `options` of a bookmark that holds for this run. */
  options: string;
}

export interface LogOutcome {
  /** In the whole log, read now or before. `records` leaves out those to be rebuilt from the lines read now. */
  records: number;
  rejected: number;
  /** The bookmark to keep, but for its `records`. A pipe has none. */
  bookmark: Omit<Bookmark, 'records'> | null;
  /** The bookmark that this one takes over from. */
  outdated: Bookmark | null;
  /** A stored record that gives way, unless the log still yields it. */
  cutShort: TransferRecord | null;
}

/** Passes on the chunks of a log that its bookmark does not cover. */
export async function readNewPart(
  input: LogInput,
  shelf: Shelf,
  readOptions: ReadOptions,
  onChunk: (chunk: LogChunk) => void,
): Promise<LogOutcome> {
  const stamp = await stampOf(input);
  const untouched = shelf.byStamp.get(stamp ?? '');
  if (untouched?.options === shelf.options)
    return { ...untouched, bookmark: untouched, outdated: untouched, cutShort: null };

  const open = () => unpackedBytes(input.path, readOptions.onBytes, readOptions.onWarning);
  // A pipe cannot be opened again if a bookmark turns out not to fit.
  const { earlier, rest, tally } = await openLog(open, stamp ? shelf.bookmarks : [], shelf.options);
  if (!rest) {
    const known = earlier as Bookmark;
    return { ...known, bookmark: { ...known, stamp: stamp ?? '' }, outdated: known, cutShort: null };
  }

  const before = rest.gap ? earlier : null;
  let records = before ? before.records - Number(before.unfinished !== null) : 0;
  let rejected = before?.resume?.rejected ?? 0;
  let lastRejectedLine = 0;
  let taught = before !== null;
  let resumable = true;
  let unfinished: TransferRecord | null = null;
  for await (const chunk of readLog(input, { ...readOptions, ...rest })) {
    records += chunk.records.length;
    rejected += chunk.rejections.length;
    lastRejectedLine = chunk.rejections.at(-1)?.line ?? lastRejectedLine;
    taught ||= chunk.records.length + chunk.files.length + chunk.skipped > 0;
    // A row with no time is new only if the whole log has more like it than the store.
    resumable &&= chunk.resumable === true && chunk.records.every(({ start }) => start !== null);
    if (chunk.unfinished) unfinished = chunk.records.at(-1) ?? null;
    onChunk(chunk);
  }

  const rejectedBefore = rejected - Number(lastRejectedLine > tally.lines);
  const resume =
    resumable && canResume(tally)
      ? { bytes: tally.wholeLineBytes, lines: tally.lines, rejected: rejectedBefore }
      : null;
  const read = { bytes: tally.bytes, head: digestOfHead(tally.head), checksum: tally.checksum() };
  // Without a flag that it had before, such as --source, the last record may be rejected now, and must not be lost.
  const readsAsWell = earlier && (earlier.options === shelf.options || rejected <= earlier.rejected);
  return {
    records,
    rejected,
    // A log of nothing but bad rows should say what is wrong with them each time.
    bookmark: stamp && taught ? { stamp, options: shelf.options, ...read, resume, unfinished, rejected } : null,
    outdated: earlier,
    cutShort: readsAsWell ? earlier.unfinished : null,
  };
}

const LONGEST_UNENDED = 1 << 20;

/** In UTF-16, which shows by its zero bytes, a line feed is not one byte. */
const canResume = ({ head, bytes, wholeLineBytes }: ByteTally): boolean =>
  !head.includes(0) && bytes - wholeLineBytes <= LONGEST_UNENDED;

/** Taken before reading, so a log that grows meanwhile does not pass for untouched. */
async function stampOf({ path, bytes }: LogInput): Promise<string | null> {
  // Whatever stops this will stop the reading too, with a better message.
  const facts = bytes === null ? null : await stat(path, { bigint: true }).catch(() => null);
  return facts && checksumOfData([facts.dev, facts.ino, facts.size, facts.mtimeNs, facts.ctimeNs].map(String));
}
