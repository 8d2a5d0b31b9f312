import { constants, type FileHandle, open } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { mapLimited } from '../../map-limited.js';
import type { ByteRange, Piece, Watcher } from '../driver.js';
import { split } from '../http/mover/split.js';
import { TransferError } from '../transfer-error.js';
import type { Remote } from './remote.js';

const PROBE_BYTES = 256;

/** Writes a piece to local disk, with up to p streams. Unlike a copy by rclone, it can start anywhere in the file. */
export async function downloadRanges(
  remote: Remote,
  piece: Piece,
  p: number,
  signal: AbortSignal,
  watcher: Watcher,
): Promise<void> {
  const flags = constants.O_WRONLY | constants.O_CREAT | (piece.range ? 0 : constants.O_TRUNC);
  const file = await open(fileURLToPath(piece.target), flags);
  try {
    const parts = split(piece.range ?? { offset: 0, length: piece.size ?? 0 }, p);
    await mapLimited(parts, p, (part) =>
      remote.read(piece.source, part, (body) => store(body, file, part, watcher), signal),
    );
    // As rclone does for the files that it writes.
    if (piece.version) await file.utimes(new Date(), new Date(Number(piece.version)));
  } finally {
    await file.close();
  }
}

/**
 * When a server ignores ranges, rclone passes the head of the file off as the part that was asked for. So a part has to
 * be seen to differ from the head.
 */
export async function honoursRanges(remote: Remote, url: string, size: number, signal: AbortSignal): Promise<boolean> {
  const sample = (offset: number) =>
    remote
      .read(url, { offset, length: PROBE_BYTES }, (body) => buffer(body).catch(() => null), signal)
      .catch((error) => {
        // The surplus from such a server makes rclone break off.
        if (signal.aborted || error.kind !== 'transient') throw error;
        return null;
      });
  const [head, ...others] = await Promise.all([0, Math.floor(size / 2), size - PROBE_BYTES].map(sample));
  return others.some((other) => head && other && !other.equals(head));
}

async function store(body: AsyncIterable<Buffer>, file: FileHandle, part: ByteRange, watcher: Watcher): Promise<void> {
  let stored = 0;
  for await (const chunk of body) {
    for (let written = 0; written < chunk.length; ) {
      written += (await file.write(chunk, written, chunk.length - written, part.offset + stored + written))
        .bytesWritten;
    }
    stored += chunk.length;
    watcher.progress(chunk.length);
  }
  if (stored !== part.length) throw new TransferError('changed', 'the file changed during the copy');
}
