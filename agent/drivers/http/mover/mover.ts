import type { Batch, Mover, Piece, Watcher } from '../../driver.js';
import { Download, type DownloadContext, type DownloadEvents } from './download.js';

/** Batches join one queue, and the newest setting governs all of it. */
export function createHttpMover(context: DownloadContext, closed: AbortSignal): Mover {
  return {
    move: (batch, watcher) =>
      new Promise((resolve, reject) => {
        new BatchRun(batch, watcher, closed, { resolve, reject }).start(context);
      }),
  };
}

/** Counts a batch's pieces in and out. */
class BatchRun implements DownloadEvents {
  readonly #downloads = new Set<Download>();
  #unstarted: number;
  #unfinished: number;
  #draining = false;
  #settled = false;

  constructor(
    private readonly batch: Batch,
    private readonly watcher: Watcher,
    private readonly closed: AbortSignal,
    private readonly promise: { resolve(): void; reject(error: unknown): void },
  ) {
    this.#unstarted = batch.pieces.length;
    this.#unfinished = batch.pieces.length;
  }

  start(context: DownloadContext): void {
    const { setting, signal, pieces } = this.batch;
    const stopped = signal.aborted || this.closed.aborted;
    if (!stopped) context.route.lane.retune(setting);
    if (stopped || pieces.length === 0) {
      this.#stop();
      return;
    }
    signal.addEventListener('abort', this.#stop);
    this.closed.addEventListener('abort', this.#stop);
    context.route.lane.append(this.#createDownloads(pieces, context));
  }

  started(): void {
    if (--this.#unstarted === 0) this.#drain();
  }

  progress(bytes: number): void {
    this.#tell(() => this.watcher.progress(bytes));
  }

  finished(download: Download, report: (watcher: Watcher) => void): void {
    this.#downloads.delete(download);
    if (!this.#settled) this.#tell(() => report(this.watcher));
    if (--this.#unfinished === 0) this.#stop();
  }

  *#createDownloads(pieces: readonly Piece[], context: DownloadContext): Generator<Download> {
    for (const piece of pieces) {
      if (this.#settled) return;
      const download = new Download(piece, context, this);
      this.#downloads.add(download);
      yield download;
    }
  }

  #drain(): void {
    if (this.#draining) return;
    this.#draining = true;
    this.#tell(() => this.watcher.draining());
  }

  /** A watcher that throws, as on a full disk under the journal, fails its batch and not the connection. */
  #tell(call: () => void): void {
    try {
      call();
    } catch (error) {
      this.promise.reject(error);
      this.#stop();
    }
  }

  /** Writes are synchronous, so once the downloads are cancelled nothing more can reach the disk. */
  readonly #stop = (): void => {
    if (this.#settled) return;
    this.#settled = true;
    this.batch.signal.removeEventListener('abort', this.#stop);
    this.closed.removeEventListener('abort', this.#stop);
    for (const download of this.#downloads) download.cancel();
    this.#drain();
    if (this.closed.aborted) this.promise.reject(this.closed.reason);
    else this.promise.resolve();
  };
}
