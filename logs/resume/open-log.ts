// A log is known by its content, so it keeps its bookmark when it is renamed, copied or gzipped.
import { peek } from '../input/peek.js';
import type { ReadOptions } from '../read-log.js';
import type { Bookmark } from '../store/bookmarks.js';
import { ByteTally, digestOfHead, HEAD_BYTES, LINE_FEED } from './byte-tally.js';

export interface OpenLog {
  /** The bookmark of the text that the log begins with. */
  earlier: Bookmark | null;
  /** What is still to be read: everything, if there is no `gap`. Null if the log has nothing new. */
  rest: Pick<ReadOptions, 'bytes' | 'gap'> | null;
  tally: ByteTally;
}

/** Opens a log at the end of its bookmark, if it has one that was made with the same `options`. */
export async function openLog(
  open: () => AsyncIterable<Buffer>,
  bookmarks: Bookmark[],
  options: string,
): Promise<OpenLog> {
  const { seen, all } = await peek(
    open(),
    (pieces) => pieces.reduce((sum, { length }) => sum + length, 0) >= HEAD_BYTES,
  );
  let unread: AsyncIterable<Buffer> | null = all;
  const next = (): AsyncIterable<Buffer> => {
    const bytes = unread ?? open();
    unread = null;
    return bytes;
  };
  let earlier: Bookmark | null = null;
  for (const bookmark of likeliest(bookmarks, Buffer.concat(seen), options)) {
    const pieces = next()[Symbol.asyncIterator]();
    const { tally, opening, tail } = await passOver(pieces, bookmark);
    if (tally.bytes === bookmark.bytes && tally.checksum() === bookmark.checksum) {
      earlier = bookmark;
      if (bookmark.options === options && tail.isEmpty) return { earlier, rest: null, tally };
      const { resume } = bookmark;
      if (bookmark.options === options && resume && opening.lines > 0) {
        const gap = { afterLine: opening.lines, lines: resume.lines - opening.lines };
        return { earlier, rest: { bytes: tallied(pieces, tally, opening.bytes, tail), gap }, tally };
      }
    }
    await pieces.return?.();
    if (earlier) break;
  }
  const tally = new ByteTally();
  return { earlier, rest: { bytes: tallied(next()[Symbol.asyncIterator](), tally) }, tally };
}

const MOST_TRIED = 3;

/** The bookmarks of logs that begin as this one does, the longest first. */
function likeliest(bookmarks: Bookmark[], head: Buffer, options: string): Bookmark[] {
  const digests = new Map<number, string>();
  const beginsAlike = (bookmark: Bookmark): boolean => {
    const length = Math.min(bookmark.bytes, HEAD_BYTES);
    if (!digests.has(length)) digests.set(length, digestOfHead(head.subarray(0, length)));
    return digests.get(length) === bookmark.head;
  };
  const fits = (bookmark: Bookmark): number => Number(bookmark.options === options);
  return bookmarks
    .filter(beginsAlike)
    .sort((a, b) => b.bytes - a.bytes || fits(b) - fits(a))
    .slice(0, MOST_TRIED);
}

interface Tail {
  /** Bookmarked bytes after the last line ending, which are read again. */
  unended: Buffer[];
  /** The first bytes past the bookmark. */
  fresh: Buffer;
  isEmpty: boolean;
}

/** More than a format is told by. */
const OPENING_LINES = 1024;

/** Tallies the bookmarked bytes, and keeps the opening lines, since a format's header is among them. */
async function passOver(pieces: AsyncIterator<Buffer>, { bytes, resume }: Bookmark) {
  const tally = new ByteTally();
  const opening: Buffer[] = [];
  const tail: Tail = { unended: [], fresh: Buffer.alloc(0), isEmpty: true };
  for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
    const known = next.value.subarray(0, bytes - tally.bytes);
    if (resume && tally.lines < OPENING_LINES) opening.push(known);
    if (resume && tally.bytes + known.length > resume.bytes)
      tail.unended.push(known.subarray(Math.max(0, resume.bytes - tally.bytes)));
    tally.add(known);
    tail.fresh = next.value.subarray(known.length);
    tail.isEmpty = tail.fresh.length === 0;
    if (!tail.isEmpty) break;
  }
  return { tally, opening: wholeLinesOf(Buffer.concat(opening)), tail };
}

function wholeLinesOf(text: Buffer): { bytes: Buffer; lines: number } {
  const bytes = text.subarray(0, text.lastIndexOf(LINE_FEED) + 1);
  return { bytes, lines: bytes.reduce((count, byte) => count + Number(byte === LINE_FEED), 0) };
}

async function* tallied(
  pieces: AsyncIterator<Buffer>,
  tally: ByteTally,
  opening?: Buffer,
  tail?: Tail,
): AsyncGenerator<Buffer> {
  try {
    if (opening && tail) {
      tally.add(tail.fresh);
      yield Buffer.concat([opening, ...tail.unended, tail.fresh]);
    }
    for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
      tally.add(next.value);
      yield next.value;
    }
  } finally {
    await pieces.return?.();
  }
}
