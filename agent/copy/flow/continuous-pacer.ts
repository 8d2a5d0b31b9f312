import type { Setting } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { BatchRun } from './batch-run.js';
import type { Order, Pace, Pacer } from './pacer.js';

/** For a driver that keeps its channels: short batches are fed just in time. */
export class ContinuousPacer implements Pacer {
  readonly startSeconds = 0;
  readonly isStarting = false;
  readonly settleSeconds: number;
  /** The last batch that had work in it. */
  private newest: BatchRun | undefined;
  private setting: Setting | null = null;

  constructor(private readonly rttSeconds: number) {
    this.settleSeconds = Math.max(0.3, 8 * rttSeconds);
  }

  windowSeconds(sampling: boolean): number {
    return Math.max(0.7, 15 * this.rttSeconds) * (sampling ? 1 : 3);
  }

  next(pace: Pace): Order | null {
    const { wanted, sampling, bytesPerSecond, queuedBytes } = pace;
    if (!this.isHungry) {
      // The mover takes a new setting at once, from an empty batch.
      return this.setting && sameSetting(wanted, this.setting) ? null : { setting: wanted, bytes: 0 };
    }
    // Parts shorten towards the end, so that no channel is left with a long one.
    const most = Math.max(1, 25 * this.rttSeconds) * (sampling ? 1 : 2) * bytesPerSecond;
    const bytes = Math.min(most, Math.max(most / 2, queuedBytes / 3));
    return { setting: wanted, bytes: queuedBytes <= 1.5 * bytes ? Infinity : bytes };
  }

  started(run: BatchRun): void {
    if (run.tasks.length > 0) this.newest = run;
    this.setting = run.setting;
  }

  running({ queuedBytes }: Pace): Setting | null | 'idle' {
    return queuedBytes === 0 && this.isHungry ? 'idle' : this.setting;
  }

  private get isHungry(): boolean {
    return !this.newest || this.newest.draining || this.newest.endedAt !== null;
  }
}
