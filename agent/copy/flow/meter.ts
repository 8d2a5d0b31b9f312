import type { Setting } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { Reading } from './gauge.js';
import { movingSeconds } from './moving-seconds.js';
import { RateWindow } from './rate-window.js';

const STRETCH_SECONDS = 30;
const MIN_STRETCH_SECONDS = 0.5;

/** A stretch of work at one setting, as history should remember it. */
export interface Stretch {
  setting: Setting;
  /** On the copy's clock. */
  startedAt: number;
  seconds: number;
  bytes: number;
}

/** Turns the bytes that a flow moves into readings for its tuner and stretches for history. Times are in seconds. */
export class Meter {
  private setting: Setting | null = null;
  /** The running count of bytes, as of the last that arrived. */
  private latest = { at: 0, bytes: 0 };
  /** Before this, new channels are still starting, or old ones draining. */
  private settledAt = Infinity;
  private window = new RateWindow();
  private stretch: { at: number; bytes: number } | undefined;
  private hasReported = false;

  /** `startSeconds` is how long the first batch takes to get going, which is no part of its rate. */
  constructor(
    private startSeconds: number,
    private readonly onStretch: (stretch: Stretch) => void,
  ) {}

  /** Says what is running now. After a change or a pause, nothing is read for `settleSeconds`. */
  running(setting: Setting | null, at: number, settleSeconds: number): void {
    const isChange = setting && this.setting ? !sameSetting(setting, this.setting) : setting !== this.setting;
    if (isChange || at - (this.stretch?.at ?? -Infinity) > STRETCH_SECONDS) {
      this.endStretch(MIN_STRETCH_SECONDS);
      this.stretch = { at, bytes: this.latest.bytes };
    }
    if (isChange) this.pause();
    if (this.settledAt === Infinity) this.settledAt = at + settleSeconds;
    this.setting = setting;
  }

  /** Channels are falling idle, so the rate says nothing about the setting until it is running again. */
  pause(): void {
    this.settledAt = Infinity;
    this.window = new RateWindow();
  }

  /** Something failed, so what is being measured is dropped. */
  spoil(): void {
    this.stretch = undefined;
    this.pause();
  }

  count(bytes: number, at: number): void {
    this.latest = { at, bytes: this.latest.bytes + bytes };
    if (at >= this.settledAt) this.window.add(at, bytes);
  }

  /** A reading, once there is one that spans this long. */
  read(leastSeconds: number): Reading | null {
    const { seconds, bytesPerSecond } = this.window;
    if (seconds < leastSeconds) return null;
    this.window = new RateWindow();
    this.window.add(this.latest.at, 0);
    return { setting: this.setting, bytesPerSecond, seconds };
  }

  /** Reports the last stretch. Even the shortest copy leaves one. */
  finish(): void {
    this.endStretch(this.hasReported ? MIN_STRETCH_SECONDS : 0);
  }

  private endStretch(minSeconds: number): void {
    const { stretch, setting, latest } = this;
    if (!stretch) return;
    const seconds = movingSeconds(latest.at - stretch.at, this.startSeconds);
    this.startSeconds = 0;
    if (!setting || seconds <= minSeconds || latest.bytes === stretch.bytes) return;
    this.hasReported = true;
    this.onStretch({ setting, startedAt: latest.at - seconds, seconds, bytes: latest.bytes - stretch.bytes });
  }
}
