import { clamp } from '../../../offline/statistics.js';
import { Gauge } from '../../../online/plan/replan/gauge.js';
import { now } from '../../copy/clock.js';
import type { Leg } from './leg.js';

/** How long a link may move nothing before its files look for another way: after errors, and with no word at all. */
const FAILING_SECONDS = 1.5;
const SILENT_SECONDS = 10;
/** The longer the rest will take, the less a passing dip should count. */
const WINDOW = { share: 0.05, least: 4, most: 120 };
const FILES_LOOKED_UP_A_SECOND = 200;

/** Watches the copies on one link, for its rate and for its falling silent. */
export class Vigil {
  readonly gauge = new Gauge();
  /** Since when it has moved nothing, if that is too long. */
  silentSince: number | null = null;
  private seen = { leg: null as Leg | null, bytes: 0, finished: 0, troubles: 0, at: 0 };
  private lookedAt = 0;
  private isFailing = false;
  private hasMoved = false;

  constructor(private readonly secondsLeft: () => number) {}

  look(leg: Leg): void {
    const at = now();
    const current = { leg, bytes: leg.arrivedBytes, finished: leg.finished, troubles: leg.troubles, at };
    if (this.seen.leg !== leg) {
      // A copy that was stopped before it moved anything leaves its wait to the next.
      const waited = this.seen.bytes + this.seen.finished === 0 ? this.lookedAt - this.seen.at : 0;
      this.seen = { leg, bytes: 0, finished: 0, troubles: 0, at: at - waited };
      this.isFailing = false;
    }
    const { seen } = this;
    this.lookedAt = at;
    if (current.bytes > seen.bytes || current.finished > seen.finished) {
      const windowSeconds = clamp(this.secondsLeft() * WINDOW.share, WINDOW.least, WINDOW.most);
      // Neither the first start-up nor an outage says what the link carries.
      if (this.hasMoved && this.silentSince === null)
        this.gauge.add(at - seen.at, current.bytes - seen.bytes, windowSeconds);
      this.seen = current;
      this.hasMoved = true;
      this.isFailing = false;
      this.silentSince = null;
      return;
    }
    this.isFailing ||= leg.isPaused || leg.troubles > seen.troubles;
    if (!this.isFailing && leg.isChecking) seen.at = at;
    const lookingUp = leg.hasStarted ? 0 : leg.parcels.length / FILES_LOOKED_UP_A_SECOND;
    if (at - seen.at > (this.isFailing ? FAILING_SECONDS : SILENT_SECONDS + lookingUp)) this.silentSince ??= seen.at;
  }

  /** Its source does not answer a look-up. */
  suspect(): void {
    this.silentSince ??= now();
  }

  /** The link has answered again, and has a clean slate. */
  forgive(): void {
    this.seen.at = this.lookedAt = now();
    this.isFailing = false;
    this.silentSince = null;
  }
}
