import { type Setting, streamsOf } from '../../../logs/record.js';
import type { BatchRun } from './batch-run.js';
import { movingSeconds } from './moving-seconds.js';

// Guessing low costs one short batch. Guessing high only puts off a lower setting.
const GUESSED_BYTES_PER_STREAM = 1.25e6;
/** On a longer path, a stream's window holds it to less. */
const GUESS_HOLDS_TO_RTT_SECONDS = 0.04;

/** The rate by which a flow's batches are sized. */
export class RateEstimate {
  /** Null until anything has been measured. */
  bytesPerSecond: number | null = null;
  private readAt = -Infinity;

  constructor(
    private readonly meanSize: number,
    private readonly rttSeconds: number,
  ) {}

  /** What to go by, given what the tuner expects. */
  at({ cc, p }: Setting, expectedMbps: number | null): number {
    const perStream = GUESSED_BYTES_PER_STREAM * Math.min(1, GUESS_HOLDS_TO_RTT_SECONDS / this.rttSeconds);
    // A small file takes its channel about two round trips.
    const guessed = cc * Math.min(perStream * p, this.meanSize / (2 * this.rttSeconds));
    return this.bytesPerSecond ?? (expectedMbps ? (expectedMbps * 1e6) / 8 : guessed);
  }

  read(bytesPerSecond: number, at: number): void {
    this.believe(bytesPerSecond);
    this.readAt = at;
  }

  /** A process that was over before it could be read still shows how to size the next. It was a part of `whole`. */
  processEnded({ startedAt, endedAt, bytes, clean, setting }: BatchRun, whole: Setting, startSeconds: number): void {
    if (endedAt === null || !clean || bytes === 0 || this.readAt > startedAt) return;
    const seconds = movingSeconds(endedAt - startedAt, startSeconds);
    this.believe((bytes / seconds) * (streamsOf(whole) / streamsOf(setting)));
  }

  /** One stall must not make the next batches so short that they are all start-up. */
  private believe(bytesPerSecond: number): void {
    this.bytesPerSecond = Math.max(bytesPerSecond, (this.bytesPerSecond ?? 0) / 2);
  }
}
