import { constants, type FileHandle, open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Allowance, Mover, Piece, Stat, Watcher } from '../driver.js';
import { createSlotMover } from '../slot-mover.js';
import { TransferError } from '../transfer-error.js';
import { localStorage } from './storage.js';

const CHUNK_BYTES = 2 ** 20;
/** Under a cap, a chunk is this much of a second's bytes, but at least a page. */
const PACED_CHUNK = { seconds: 0.02, leastBytes: 4096 };

/** Copies between local paths. The ranges of one file go in turn, which suits disks best. */
export const createLocalMover = (closed: AbortSignal, allowance?: Allowance): Mover =>
  createSlotMover((piece, signal, watcher) => copyPiece(piece, signal, watcher, allowance), closed);

async function copyPiece(piece: Piece, signal: AbortSignal, watcher: Watcher, allowance?: Allowance): Promise<Stat> {
  const before = await localStorage.stat(piece.source);
  // Opening a named pipe would wait for ever.
  if (before.kind !== 'file') throw new TransferError('permanent', 'it is not a regular file');
  requireUnchanged(piece, before);
  await withFile(open(fileURLToPath(piece.source), 'r'), async (source) => {
    const flags = constants.O_WRONLY | constants.O_CREAT | (piece.range ? 0 : constants.O_TRUNC);
    // As with cp, a new file is no more open than its source. Its owner must be able to add further ranges.
    const mode = ((await source.stat()).mode & 0o777) | 0o600;
    await withFile(open(fileURLToPath(piece.target), flags, mode), async (target) => {
      const { offset, length } = piece.range ?? { offset: 0, length: before.size ?? 0 };
      const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK_BYTES));
      for (let copied = 0; copied < length; ) {
        const chunkBytes = Math.min(buffer.length, length - copied, pacedChunkBytes(allowance));
        await allowance?.spend(chunkBytes, signal);
        signal.throwIfAborted();
        const { bytesRead } = await source.read(buffer, 0, chunkBytes, offset + copied);
        if (bytesRead === 0) throw changed();
        const { bytesWritten } = await target.write(buffer, 0, bytesRead, offset + copied);
        copied += bytesWritten;
        watcher.progress(bytesWritten);
      }
    });
  });
  requireUnchanged(before, await localStorage.stat(piece.source));
  return before;
}

const pacedChunkBytes = (allowance?: Allowance): number =>
  Math.max(PACED_CHUNK.leastBytes, Math.floor(PACED_CHUNK.seconds * (allowance?.bytesPerSecond ?? Infinity)));

async function withFile(opening: Promise<FileHandle>, use: (file: FileHandle) => Promise<void>): Promise<void> {
  const file = await opening;
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

export function requireUnchanged(
  expected: Pick<Stat, 'size' | 'version'>,
  found: Pick<Stat, 'size' | 'version'>,
): void {
  if ((expected.size ?? found.size) !== found.size || (expected.version ?? found.version) !== found.version)
    throw changed();
}

const changed = (): TransferError => new TransferError('changed', 'the file changed during the copy');
