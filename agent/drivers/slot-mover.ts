import { setMaxListeners } from 'node:events';
import type { Batch, Mover, Piece, Stat, Watcher } from './driver.js';
import { asTransferError, TransferError } from './transfer-error.js';

/** Writes one piece, and gives the size and version of its source if it saw them. It settles only once it has stopped. */
export type CopyPiece = (
  piece: Piece,
  signal: AbortSignal,
  watcher: Watcher,
) => Promise<Pick<Stat, 'size' | 'version'> | undefined>;

/** A continuous mover that copies cc files at a time. The ranges of one file go in turn. */
export function createSlotMover(copyPiece: CopyPiece, closed: AbortSignal): Mover {
  const slots = new Slots();
  let lastBatchStarted: Promise<unknown> = Promise.resolve();
  return {
    async move(batch, watcher) {
      const signal = AbortSignal.any([batch.signal, closed]);
      setMaxListeners(0, signal);
      if (!signal.aborted) slots.resize(batch.setting.cc);
      const copies = new Set<Promise<void>>();
      const watcherErrors: unknown[] = [];
      if (batch.pieces.length > 0) {
        const earlier = lastBatchStarted;
        const started = doneOrAborted(earlier, signal).then(() =>
          startAll({ ...batch, signal }, slots, (piece) => {
            const copy = copyAndReport(copyPiece, piece, signal, watcher).catch(
              (error) => void watcherErrors.push(error),
            );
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
    await doneOrAborted(slots.changed(), signal);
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

function doneOrAborted(wait: Promise<unknown>, signal: AbortSignal): Promise<void> {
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

async function copyAndReport(copyPiece: CopyPiece, piece: Piece, signal: AbortSignal, watcher: Watcher): Promise<void> {
  await copyPiece(piece, signal, watcher).then(
    (seen) => watcher.moved(piece, seen && { size: seen.size, version: seen.version }),
    (error) => signal.aborted || watcher.failed(piece, asTransferError(error)),
  );
}
