import type { Allowance } from '../driver.js';
import type { Daemon } from './daemon.js';
import type { Session } from './session.js';

const CHECK_MS = 100;
/** To rclone, zero means no limit. And it takes a new limit only once the reads under way are paid for at the old. */
const PAUSED_BYTES_PER_SECOND = 125_000;

/** Keeps rclone's own bandwidth limit at the copy's cap. */
export class BandwidthLimit {
  private told: { daemon: Daemon; rate: string; done: Promise<unknown> } | undefined;
  private bytesPerSecond = PAUSED_BYTES_PER_SECOND;

  constructor(
    private readonly session: Session,
    private readonly allowance: Allowance,
  ) {
    const timer = setInterval(() => this.told && !this.told.daemon.hasEnded && void this.tell(), CHECK_MS).unref();
    session.closed.addEventListener('abort', () => clearInterval(timer));
  }

  /** Resolves when the copy is not paused, and rclone, which may be a new one, knows the limit. */
  async ready(signal: AbortSignal): Promise<void> {
    await this.allowance.spend(0, signal);
    signal.throwIfAborted();
    await this.tell();
  }

  private tell(): Promise<unknown> {
    const { daemon } = this.session;
    const bytesPerSecond =
      Math.ceil(this.allowance.bytesPerSecond) || Math.min(this.bytesPerSecond, PAUSED_BYTES_PER_SECOND);
    this.bytesPerSecond = bytesPerSecond;
    const rate = bytesPerSecond > Number.MAX_SAFE_INTEGER ? 'off' : `${bytesPerSecond}B`;
    if (this.told?.daemon === daemon && this.told.rate === rate) return this.told.done;
    // One at a time, or an older limit could land last.
    const done = Promise.allSettled([this.told?.done]).then(() => daemon.call('core/bwlimit', { rate }));
    const told = { daemon, rate, done };
    done.catch(() => {
      told.rate = '';
    });
    this.told = told;
    return done;
  }
}
