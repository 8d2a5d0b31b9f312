import { type Setting, toMbps } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { Timing } from '../../drivers/driver.js';
import type { Sample } from '../flow/context.js';
import type { Reading } from '../flow/gauge.js';

const RECORD_SECONDS = 30;
/** Files so short that this many rounds of them do not fill a window are measured by fewer seconds. */
const MOST_ROUNDS = 4;

interface Tally {
  setting: Setting;
  /** When the first of its files started, by the wall clock, in milliseconds. */
  start: number;
  files: number;
  bytes: number;
  seconds: number;
}

/**
 * Turns the timings of a service's files into readings and records. Our own clock would count the service's queue, and
 * so teach the tuner that a setting is slow because others were ahead of us.
 */
export class Timesheet {
  private window: Tally | undefined;
  private stretch: Tally | undefined;
  private hasRecorded = false;
  private files = 0;
  private bytes = 0;

  constructor(private readonly record: (sample: Sample) => void) {}

  /** Of the files finished so far. */
  get meanSize(): number {
    return this.bytes / Math.max(1, this.files);
  }

  /** Files handed over at an earlier setting than the one `running` shared the link with two, and are left out. */
  add(timing: Timing, running: Setting | null): void {
    const { setting } = timing;
    this.files++;
    this.bytes += timing.bytes;
    if (!setting || !running || !sameSetting(setting, running)) return;
    const { stretch } = this;
    if (stretch && (!sameSetting(stretch.setting, setting) || spans(stretch, RECORD_SECONDS))) this.endStretch();
    this.stretch = added(this.stretch, setting, timing);
    this.window = added(this.window, setting, timing);
  }

  read(leastSeconds: number): Reading | null {
    const { window } = this;
    if (!window || window.seconds <= 0) return null;
    const { setting, files, bytes, seconds } = window;
    if (!spans(window, leastSeconds) && files < MOST_ROUNDS * setting.cc * (setting.pp + 1)) return null;
    this.window = undefined;
    return bytes > 0 ? { setting, bytesPerSecond: bytes / seconds, seconds } : null;
  }

  /** Records the last stretch. Even the shortest copy leaves one. */
  finish(): void {
    this.endStretch(!this.hasRecorded);
  }

  private endStretch(howeverShort = false): void {
    const { stretch } = this;
    this.stretch = undefined;
    if (!stretch || stretch.bytes === 0 || stretch.seconds <= 0 || !(howeverShort || spans(stretch, 0))) return;
    const { setting, start, files, bytes, seconds } = stretch;
    this.hasRecorded = true;
    this.record({ ...setting, start, files, bytes, durationSeconds: seconds, throughputMbps: toMbps(bytes, seconds) });
  }
}

/** Whether it covers this long, and a file on every channel. */
const spans = ({ setting, files, seconds }: Tally, leastSeconds: number): boolean =>
  seconds >= leastSeconds && files >= setting.cc;

function added(tally: Tally | undefined, setting: Setting, { bytes, seconds, start }: Timing): Tally {
  if (!tally || !sameSetting(tally.setting, setting)) return { setting, start, files: 1, bytes, seconds };
  return {
    setting,
    start: Math.min(tally.start, start),
    files: tally.files + 1,
    bytes: tally.bytes + bytes,
    seconds: tally.seconds + seconds,
  };
}
