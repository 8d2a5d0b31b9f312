import { FeedingPacer } from './feeding-pacer.js';
import type { Order, Pace } from './pacer.js';

/** For a driver that keeps its channels: short batches are fed just in time. */
export class ContinuousPacer extends FeedingPacer {
  readonly settleSeconds: number;

  constructor(private readonly rttSeconds: number) {
    super();
    this.settleSeconds = Math.max(0.3, 8 * rttSeconds);
  }

  windowSeconds(sampling: boolean): number {
    return Math.max(0.7, 15 * this.rttSeconds) * (sampling ? 1 : 3);
  }

  protected portion({ sampling, bytesPerSecond, queuedBytes }: Pace): Omit<Order, 'setting'> {
    // Parts shorten towards the end, so that no channel is left with a long one.
    const most = Math.max(1, 25 * this.rttSeconds) * (sampling ? 1 : 2) * bytesPerSecond;
    const bytes = Math.min(most, Math.max(most / 2, queuedBytes / 3));
    return { bytes: queuedBytes <= 1.5 * bytes ? Infinity : bytes };
  }

  protected hasRunOut({ queuedBytes }: Pace): boolean {
    return queuedBytes === 0;
  }
}
