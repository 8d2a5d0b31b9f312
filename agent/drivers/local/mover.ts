import { constants, type FileHandle, open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import type { Batch, Mover, Piece, Stat, Watcher } from '../driver.js';
import { asTransferError, TransferError } from '../transfer-error.js';
import { localStorage } from './storage.js';

const CHUNK_BYTES = 2 ** 20;

/** Copies between local paths, cc files at a time. The ranges of one file go in turn, which suits disks best. */
export function createLocalMover(closed: AbortSignal): Mover {
  const slots = new Slots();
  let lastBatchStarted: Promise<unknown> = Promise.resolve();
  return {
    async move(batch, watcher) {
      const signal = AbortSignal.any([batch.signal, closed]);
      if (!signal.aborted) slots.resize(batch.setting.cc);
      const copies = new Set<Promise<void>>();
      const watcherErrors: unknown[] = [];
      if (batch.pieces.length > 0) {
        const earlier = lastBatchStarted;
        const started = unlessAborted(earlier, signal).then(() =>
          startAll({ ...batch, signal }, slots, (piece) => {
            const copy = copyAndReport(piece, signal, watcher).catch((error) => void watcherErrors.push(error));
            copies.add(copy);
            return copy.then(() => void copies.delete(copy));
          }),
        );
        lastBatchStarted = earlier.then(() => started);
        await started;
      }
      try {
        watcher.draining();
      } finally {
        await Promise.all(copies);
      }
      if (watcherErrors.length > 0) throw watcherErrors[0];
      if (closed.aborted) throw new TransferError('fatal', 'the driver is closed');
    },
  };
}

/** Starts each piece as soon as it has a slot. A range that waits for another of its file holds up no other file. */
async function startAll({ pieces, signal }: Batch, slots: Slots, copy: (piece: Piece) => Promise<void>): Promise<void> {
  let arrived = 0;
  let waiting: Piece[] = [];
  const tryToStart = (piece: Piece): boolean => slots.tryToRun(piece.source, () => copy(piece));
  while (!signal.aborted) {
    waiting = waiting.filter((piece) => !tryToStart(piece));
    for (; arrived < pieces.length && !slots.full; arrived++) {
      const piece = pieces[arrived];
      if (piece && !tryToStart(piece)) waiting.push(piece);
    }
    if (arrived === pieces.length && waiting.length === 0) return;
    await unlessAborted(slots.changed(), signal);
  }
}

/** The files being copied. Only the oldest batch with unstarted pieces waits for a change. */
class Slots {
  readonly #files = new Set<string>();
  #limit = 1;
  #notify = (): void => {};

  get full(): boolean {
    return this.#files.size >= this.#limit;
  }

  resize(limit: number): void {
    this.#limit = limit;
    this.#notify();
  }

  tryToRun(file: string, work: () => Promise<void>): boolean {
    if (this.full || this.#files.has(file)) return false;
    this.#files.add(file);
    void work().then(() => {
      this.#files.delete(file);
      this.#notify();
    });
    return true;
  }

  changed(): Promise<void> {
    return new Promise((resolve) => {
      this.#notify = resolve;
    });
  }
}

function unlessAborted(wait: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      signal.removeEventListener('abort', done);
      resolve();
    };
    signal.addEventListener('abort', done);
    if (signal.aborted) done();
    void wait.then(done);
  });
}

async function copyAndReport(piece: Piece, signal: AbortSignal, watcher: Watcher): Promise<void> {
  await copyPiece(piece, signal, watcher).then(
    ({ size, version }) => watcher.moved(piece, { size, version }),
    (error) => signal.aborted || watcher.failed(piece, asTransferError(error)),
  );
}

async function copyPiece(piece: Piece, signal: AbortSignal, watcher: Watcher): Promise<Stat> {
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
        signal.throwIfAborted();
        const { bytesRead } = await source.read(buffer, 0, Math.min(buffer.length, length - copied), offset + copied);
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

async function withFile(opening: Promise<FileHandle>, use: (file: FileHandle) => Promise<void>): Promise<void> {
  const file = await opening;
  try {
    await use(file);
  } finally {
    await file.close();
  }
}

function requireUnchanged(expected: Pick<Stat, 'size' | 'version'>, found: Stat): void {
  if ((expected.size ?? found.size) !== found.size || (expected.version ?? found.version) !== found.version)
    throw changed();
}

const changed = (): TransferError => new TransferError('changed', 'the file changed during the copy');
