import { setTimeout as sleep } from 'node:timers/promises';
import type { Allowance } from '../../drivers/driver.js';
import { now } from '../clock.js';

/** A gap this long is made up afterwards. More would let a burst break the cap. */
const MOST_SAVED_SECONDS = 0.25;
/** How soon a change of the cap is noticed. */
const LONGEST_WAIT_SECONDS = 0.05;
const MOST_SECONDS_TO_PAY_UP = 1;

/** The token bucket that all the flows of a copy share. Bytes are paid for after they are taken, in the order taken. */
export class RateCap implements Allowance {
  private latestMbps = 0;
  /** Running totals of bytes. */
  private earned = 0;
  private spent = 0;
  private earnedAt = now();
  /** When the bucket last ran over. */
  private fullAt = now();
  private readonly waiting = new Map<() => void, number>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly maxMbps: number | (() => number)) {}

  /** An answer that is no rate leaves the cap as it was. */
  get mbps(): number {
    const asked = typeof this.maxMbps === 'number' ? this.maxMbps : this.maxMbps();
    if (asked >= 0) this.latestMbps = asked;
    return this.latestMbps;
  }

  get bytesPerSecond(): number {
    return (this.mbps * 1e6) / 8;
  }

  /** True while it is the cap that keeps bytes from moving. */
  get isHolding(): boolean {
    return !this.hasEarned(this.spent);
  }

  /** Whether all that the cap allowed in the last so many seconds was taken. */
  wasUsedUp(seconds: number): boolean {
    this.earn();
    return now() - this.fullAt > seconds;
  }

  /** Counts bytes that will move whatever the cap says. */
  charge(bytes: number): void {
    this.earn();
    this.spent += bytes;
  }

  spend(bytes: number, signal?: AbortSignal): Promise<void> | undefined {
    this.charge(bytes);
    if (!this.isHolding || signal?.aborted) return undefined;
    return new Promise((resolve) => {
      const release = (): void => {
        this.waiting.delete(release);
        signal?.removeEventListener('abort', release);
        resolve();
      };
      signal?.addEventListener('abort', release);
      this.waiting.set(release, this.spent);
      if (!this.timer) this.releaseDue();
    });
  }

  /** Waits out the last batch's turn, so that a short copy keeps to the cap too, and so does a series of them. */
  async payUp(): Promise<void> {
    this.earn();
    const seconds = (this.spent - this.earned) / this.bytesPerSecond;
    if (seconds > 0 && seconds <= MOST_SECONDS_TO_PAY_UP) await sleep(seconds * 1000);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private releaseDue(): void {
    this.timer = undefined;
    for (const [release, total] of this.waiting) {
      if (!this.hasEarned(total)) {
        const seconds = Math.min((total - this.earned) / this.bytesPerSecond, LONGEST_WAIT_SECONDS);
        this.timer = setTimeout(() => this.releaseDue(), 1000 * (seconds > 0 ? seconds : LONGEST_WAIT_SECONDS));
        return;
      }
      release();
    }
  }

  private hasEarned(total: number): boolean {
    this.earn();
    return this.latestMbps > 0 && this.earned >= total;
  }

  private earn(): void {
    const { bytesPerSecond } = this;
    const at = now();
    const most = this.spent + MOST_SAVED_SECONDS * bytesPerSecond;
    this.earned = most === Infinity ? this.spent : Math.min(this.earned + (at - this.earnedAt) * bytesPerSecond, most);
    if (this.earned === most || most === Infinity) this.fullAt = at;
    this.earnedAt = at;
  }
}
