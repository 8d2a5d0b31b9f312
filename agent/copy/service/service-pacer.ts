import type { BatchRun } from '../flow/batch-run.js';
import { FeedingPacer } from '../flow/feeding-pacer.js';
import type { Order, Pace } from '../flow/pacer.js';

/** Enough that the mover can refill every channel at once. */
const ROUNDS_PER_BATCH = 2;

/** For a service: its mover is kept supplied with whole files, and hands them on as the setting allows. */
export class ServicePacer extends FeedingPacer {
  readonly settleSeconds = 0;

  /** `reattached` files are with the service already, and must all be counted before any more are given to it. */
  constructor(private reattached: number) {
    super();
  }

  /** In seconds of transfer. A service's clock may count only whole ones. */
  windowSeconds(sampling: boolean): number {
    return sampling ? 3 : 9;
  }

  override started(run: BatchRun): void {
    super.started(run);
    this.reattached = 0;
  }

  protected portion({ wanted }: Pace): Omit<Order, 'setting'> {
    return { bytes: Infinity, files: Math.max(this.reattached, ROUNDS_PER_BATCH * wanted.cc * (wanted.pp + 1)) };
  }

  protected hasRunOut({ queuedFiles }: Pace): boolean {
    return queuedFiles === 0;
  }
}
