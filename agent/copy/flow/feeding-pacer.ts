import type { Setting } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { BatchRun } from './batch-run.js';
import type { Order, Pace, Pacer } from './pacer.js';

/** For a mover that outlives its batches: it gets the next when it has started all of the last. */
export abstract class FeedingPacer implements Pacer {
  readonly startSeconds = 0;
  readonly isStarting = false;
  abstract readonly settleSeconds: number;
  /** The last batch that had work in it. */
  private newest: BatchRun | undefined;
  private setting: Setting | null = null;

  abstract windowSeconds(sampling: boolean): number;
  protected abstract portion(pace: Pace): Omit<Order, 'setting'>;
  protected abstract hasRunOut(pace: Pace): boolean;

  next(pace: Pace): Order | null {
    const { wanted } = pace;
    if (this.isHungry) return { setting: wanted, ...this.portion(pace) };
    // The mover takes a new setting at once, from an empty batch.
    return this.setting && sameSetting(wanted, this.setting) ? null : { setting: wanted, bytes: 0 };
  }

  started(run: BatchRun): void {
    if (run.tasks.length > 0) this.newest = run;
    this.setting = run.setting;
  }

  running(pace: Pace): Setting | null | 'idle' {
    return this.hasRunOut(pace) && this.isHungry ? 'idle' : this.setting;
  }

  private get isHungry(): boolean {
    return !this.newest || this.newest.draining || this.newest.endedAt !== null;
  }
}
