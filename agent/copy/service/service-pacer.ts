import type { Setting } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { BatchRun } from '../flow/batch-run.js';
import type { Order, Pace, Pacer } from '../flow/pacer.js';

/** Enough that the mover can refill every channel at once. */
const ROUNDS_PER_BATCH = 2;

/** For a service: its mover is kept supplied with whole files, and hands them on as the setting allows. */
export class ServicePacer implements Pacer {
  readonly startSeconds = 0;
  readonly settleSeconds = 0;
  readonly isStarting = false;
  /** The last batch that had work in it. */
  private newest: BatchRun | undefined;
  private setting: Setting | null = null;

  /** `reattached` files are with the service already, and must all be counted before any more are given to it. */
  constructor(private reattached: number) {}

  /** In seconds of transfer. A service's clock may count only whole ones. */
  windowSeconds(sampling: boolean): number {
    return sampling ? 3 : 9;
  }

  next({ wanted }: Pace): Order | null {
    const files = Math.max(this.reattached, ROUNDS_PER_BATCH * wanted.cc * (wanted.pp + 1));
    if (this.isHungry) return { setting: wanted, bytes: Infinity, files };
    return this.setting && sameSetting(wanted, this.setting) ? null : { setting: wanted, bytes: 0 };
  }

  started(run: BatchRun): void {
    if (run.tasks.length > 0) this.newest = run;
    this.setting = run.setting;
    this.reattached = 0;
  }

  running({ queuedFiles }: Pace): Setting | null | 'idle' {
    return queuedFiles === 0 && this.isHungry ? 'idle' : this.setting;
  }

  private get isHungry(): boolean {
    return !this.newest || this.newest.draining || this.newest.endedAt !== null;
  }
}
