import type { Setting } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import { now } from '../clock.js';
import type { BatchRun } from './batch-run.js';
import type { Pace, Pacer, PacerListener } from './pacer.js';

const STRETCH_SECONDS = 30;
const MIN_STRETCH_SECONDS = 0.5;

interface Mark {
  at: number;
  bytes: number;
}

/** For a driver that keeps its channels: short batches are fed just in time, and the rate is read over windows. */
export class ContinuousPacer implements Pacer {
  private newest: BatchRun | undefined;
  private setting: Setting | undefined;
  /** The running count of bytes, as of the last that arrived. */
  private latest: Mark = { at: now(), bytes: 0 };
  /** Before this, new channels are still in slow start. */
  private settledAt = 0;
  private window: Mark | undefined;
  private stretch: Mark | undefined;
  private hasReported = false;

  constructor(
    private readonly rttSeconds: number,
    private readonly listener: PacerListener,
  ) {}

  started(run: BatchRun): void {
    if (run.tasks.length > 0) this.newest = run;
    const isChange = !this.setting || !sameSetting(run.setting, this.setting);
    if (isChange || now() - (this.stretch?.at ?? 0) > STRETCH_SECONDS) {
      this.endStretch(MIN_STRETCH_SECONDS);
      this.stretch = { at: now(), bytes: this.latest.bytes };
    }
    if (isChange) this.restartWindow();
    this.setting = run.setting;
  }

  progress(_: BatchRun, bytes: number): void {
    if (bytes > 0) this.latest = { at: now(), bytes: this.latest.bytes + bytes };
  }

  spoil(): void {
    this.stretch = undefined;
    this.restartWindow();
  }

  measure({ sampling, remainingSeconds }: Pace): void {
    const { latest, window, setting } = this;
    if (!setting || latest.at < this.settledAt) return;
    // With nothing left to hand out, channels fall idle and the rate says nothing about the setting.
    if (!window || (remainingSeconds === 0 && this.newest?.draining)) {
      this.window = latest;
      return;
    }
    const seconds = latest.at - window.at;
    if (seconds < Math.max(0.7, 15 * this.rttSeconds) * (sampling ? 1 : 3)) return;
    this.window = latest;
    this.listener.reading({
      setting,
      bytesPerSecond: (latest.bytes - window.bytes) / seconds,
      seconds,
      reliable: true,
    });
  }

  isTimeForNext(): boolean {
    return !this.newest || this.newest.draining || this.newest.endedAt !== null;
  }

  batchSeconds({ sampling, remainingSeconds }: Pace): number {
    // Parts shorten towards the end, so that no channel is left with a long one.
    const longest = Math.max(1, 25 * this.rttSeconds) * (sampling ? 1 : 2);
    return Math.min(longest, Math.max(longest / 2, remainingSeconds / 3));
  }

  finish(): void {
    this.endStretch(this.hasReported ? MIN_STRETCH_SECONDS : 0);
  }

  private restartWindow(): void {
    this.window = undefined;
    this.settledAt = now() + Math.max(0.3, 8 * this.rttSeconds);
  }

  private endStretch(minSeconds: number): void {
    const { stretch, setting, latest } = this;
    if (!stretch || !setting || latest.at - stretch.at <= minSeconds) return;
    this.hasReported = true;
    this.listener.stretch({
      setting,
      startedAt: stretch.at,
      seconds: latest.at - stretch.at,
      bytes: latest.bytes - stretch.bytes,
    });
  }
}
