import { setTimeout as sleep } from 'node:timers/promises';
import type { Batch, Destination } from '../driver.js';
import { GrowthSample } from './growth-sample.js';

const PERIOD_MS = 250;
/** Answers that come further apart than this do not describe one moment. */
const MOST_SPREAD_MS = 100;

/**
 * Estimates how many bytes of each batch have arrived, by watching its files grow at the destination. The tool's own
 * output will not do: it says nothing of a file until it ends, and with pipelining not even then. No file is ever
 * taken as moved because of this.
 */
export class Growth {
  private readonly watched = new Map<GrowthSample, (bytes: number) => void>();
  private isLooking = false;

  constructor(private readonly destination: Pick<Destination, 'stat'>) {}

  /** Calls `reached` with the batch's running total, until the returned function is called. */
  watch(batch: Pick<Batch, 'pieces' | 'setting'>, reached: (bytes: number) => void): () => void {
    const sample = new GrowthSample(batch);
    this.watched.set(sample, reached);
    if (!this.isLooking) void this.keepLooking();
    return () => void this.watched.delete(sample);
  }

  /** All batches are looked at together, so that their totals add up to that of one moment. */
  private async keepLooking(): Promise<void> {
    this.isLooking = true;
    while (this.watched.size > 0) {
      await sleep(PERIOD_MS, undefined, { ref: false });
      // A second look counts even if it is blurred too, or a slow file system would never get a reading.
      if ((await this.lookAtAll()) > MOST_SPREAD_MS) await this.lookAtAll();
      while ([...this.watched.keys()].some(({ isBehind }) => isBehind)) await this.lookAtAll();
      for (const [sample, reached] of this.watched) reached(sample.bytes);
    }
    this.isLooking = false;
  }

  /** Gives the time between the first answer and the last. */
  private async lookAtAll(): Promise<number> {
    const times: number[] = [];
    const sizeOf = async (url: string): Promise<number | null> => {
      const stat = await this.destination.stat(url).catch(() => null);
      times.push(performance.now());
      return stat?.size ?? null;
    };
    await Promise.all([...this.watched.keys()].map((sample) => sample.look(sizeOf)));
    return (times.at(-1) ?? 0) - (times[0] ?? 0);
  }
}
