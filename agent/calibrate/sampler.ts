import { type Setting, streamsOf, type TransferRecord, toMbps } from '../../logs/record.js';
import { clamp } from '../../offline/statistics.js';
import { mostInformative, type Trial } from '../../online/calibration.js';
import { now } from '../copy/clock.js';
import { totalBytesLeft } from '../copy/file-job.js';
import { movingSeconds } from '../copy/flow/moving-seconds.js';
import type { FlowPlan } from '../copy/flow/plan-flows.js';
import { MAX_PIECES } from '../copy/flow/queue.js';
import type { Route } from '../copy/route.js';
import type { Mover, Piece } from '../drivers/driver.js';
import { asTransferError, type TransferError } from '../drivers/transfer-error.js';
import type { ScratchFolder } from './scratch-folder.js';

const TRIALS_WANTED = 30;
const FIRST_GUESS_BYTES_PER_STREAM = 1e6;

/** Measures one size class, a setting at a time, going round its files as often as it takes. */
export class Sampler {
  private readonly trials: Trial[] = [];
  private readonly mover: Mover;
  private readonly restartSeconds: number;
  private readonly movingSeconds: number;
  private maxStreams: number;
  private nextFile = 0;
  /** The most bytes a second seen so far. */
  private fastest: { total: number; perStream: number } | undefined;

  constructor(
    route: Route,
    private readonly flow: FlowPlan,
    private readonly scratch: ScratchFolder,
    budgetSeconds: number,
  ) {
    this.mover = route.driver.createMover();
    this.maxStreams = flow.caps.streams;
    this.restartSeconds = route.driver.capabilities.restartRoundTrips * flow.rttSeconds;
    const shortest = Math.max(1, 40 * flow.rttSeconds);
    this.movingSeconds = Math.min(
      clamp(budgetSeconds / TRIALS_WANTED, shortest, Math.max(shortest, 20)),
      budgetSeconds / 3,
    );
  }

  get trialSeconds(): number {
    return this.restartSeconds + this.movingSeconds;
  }

  /** Null when the trial was cut off, or over too soon to trust. */
  async sample(deadline: number, signal?: AbortSignal): Promise<(TransferRecord & Setting) | null> {
    const { evidence, files, path } = this.flow;
    const setting = mostInformative(
      { ...evidence, limits: { ...evidence.limits, maxStreams: this.maxStreams } },
      this.trials,
    );
    const pieces = this.piecesFor(setting);
    const [start, startedAt] = [Date.now(), now()];
    const timeout = AbortSignal.timeout(Math.ceil(1000 * Math.min(deadline - startedAt, 4 * this.trialSeconds)));
    const stop = signal ? AbortSignal.any([signal, timeout]) : timeout;
    const { bytes, error } = await this.move(pieces, setting, stop);
    const elapsed = now() - startedAt;
    await this.scratch.empty();
    if (error?.kind === 'refused') this.maxStreams = Math.max(1, Math.floor(streamsOf(setting) / 2));
    if (error) throw error;

    const seconds = movingSeconds(elapsed, this.restartSeconds);
    this.noteRate(bytes / seconds, setting, stop.aborted);
    if (stop.aborted || (seconds < this.movingSeconds / 4 && pieces.length < MAX_PIECES)) return null;
    const throughputMbps = toMbps(bytes, seconds);
    this.trials.push({ setting, throughputMbps });
    const fileCount = Math.max(1, Math.round((bytes * files.length) / totalBytesLeft(files)));
    return { ...path, ...setting, start, files: fileCount, bytes, durationSeconds: seconds, throughputMbps };
  }

  private async move(
    pieces: Piece[],
    setting: Setting,
    signal: AbortSignal,
  ): Promise<{ bytes: number; error?: TransferError }> {
    let bytes = 0;
    let error: TransferError | undefined;
    const failed = (cause: unknown): void => {
      error ??= signal.aborted ? undefined : asTransferError(cause);
    };
    const watcher = {
      progress: () => {},
      draining: () => {},
      moved: (piece: Piece, seen?: { size: number | null }) => {
        bytes += piece.range?.length ?? piece.size ?? seen?.size ?? 0;
      },
      failed: (_: Piece, cause: TransferError) => failed(cause),
    };
    await this.mover.move({ pieces, setting, signal }, watcher).catch(failed);
    return { bytes, error };
  }

  private noteRate(total: number, setting: Setting, wasCutOff: boolean): void {
    const known = this.guessedRates(setting);
    // A trial that was cut off shows only that the guess was far too high.
    if (wasCutOff) this.fastest = { total: known.total / 4, perStream: known.perStream / 4 };
    else {
      this.fastest = {
        total: Math.max(total, this.fastest?.total ?? 0),
        perStream: Math.max(total / streamsOf(setting), this.fastest?.perStream ?? 0),
      };
    }
  }

  private guessedRates(setting: Setting): { total: number; perStream: number } {
    const { files, rttSeconds } = this.flow;
    const perStream = Math.min(FIRST_GUESS_BYTES_PER_STREAM, totalBytesLeft(files) / files.length / rttSeconds);
    return this.fastest ?? { total: perStream * streamsOf(setting), perStream };
  }

  /** Whole rounds of cc files, or of their first parts, that should take about the time of a trial. */
  private piecesFor(setting: Setting): Piece[] {
    const { files } = this.flow;
    const { total, perStream } = this.guessedRates(setting);
    const wanted = Math.min(1.2 * total, perStream * streamsOf(setting)) * this.movingSeconds;
    const partBytes = Math.ceil(wanted / setting.cc);
    const pieces: Piece[] = [];
    for (let bytes = 0; (bytes < wanted && pieces.length < MAX_PIECES) || pieces.length % setting.cc !== 0; ) {
      const file = files[this.nextFile++ % files.length];
      if (!file) break;
      const range = file.ranges && file.expectedSize > 1.5 * partBytes ? { offset: 0, length: partBytes } : null;
      pieces.push({
        source: file.source,
        target: this.scratch.newName(),
        size: file.size,
        version: file.version,
        range,
      });
      bytes += range?.length ?? file.expectedSize;
    }
    return pieces;
  }
}
