import { type Setting, streamsOf } from '../../../logs/record.js';

const FIRST_CALM_SECONDS = 2;
const MAX_CALM_SECONDS = 120;

/**
 * A ceiling on streams that refusals halve and calm raises again. Each time a raise meets refusals, the ceiling goes
 * back to what worked and the next raise waits twice as long, so a fixed limit is seldom tested.
 */
export class Throttle {
  ceiling = Infinity;
  private changedAt = -Infinity;
  private calmSeconds = FIRST_CALM_SECONDS;
  private beforeRaise: number | undefined;

  /** `setting` is that of the refused batch. */
  refused(setting: Setting, atSeconds: number): void {
    const streams = streamsOf(setting);
    // One overload brings many refusals; those from before the ceiling came down are old news.
    if (streams > this.ceiling) return;
    if (this.beforeRaise) this.calmSeconds = Math.min(2 * this.calmSeconds, MAX_CALM_SECONDS);
    this.ceiling = Math.min(
      this.beforeRaise ?? Infinity,
      Math.max(1, this.beforeRaise ? streams - 1 : Math.floor(streams / 2)),
    );
    this.beforeRaise = undefined;
    this.changedAt = atSeconds;
  }

  /** Work at `setting` has gone well. */
  succeeded(setting: Setting, atSeconds: number): void {
    if (streamsOf(setting) < this.ceiling / 2 || atSeconds - this.changedAt < this.calmSeconds) return;
    if (this.beforeRaise) this.calmSeconds = FIRST_CALM_SECONDS;
    this.beforeRaise = this.ceiling;
    this.ceiling = Math.ceil(this.ceiling * 1.5);
    this.changedAt = atSeconds;
  }
}
