import { type Setting, streamsOf } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import type { BatchRun } from '../flow/batch-run.js';
import type { Reading } from '../flow/gauge.js';
import { movingSeconds } from '../flow/moving-seconds.js';
import type { Order, Pace, Pacer } from '../flow/pacer.js';
import { shortPipeline } from '../flow/process-pacer.js';
import type { RateCap } from './rate-cap.js';

/** A batch holds the cap's bytes for this many start-ups. Shorter ones are smoother, but mostly start-up. */
const STARTS_PER_TURN = 2;
const LEAST_TURN_SECONDS = 0.4;
/** A batch's first bytes are seen about this late. */
const REPORTING_SECONDS = 0.15;
/** How many turns a batch may take at its own rate: few while the cap is within reach, and more once it is not. */
const MOST_TURNS = { nearCap: 2, belowCap: 8 };
const LATE_BATCHES_BELOW_CAP = 3;

/**
 * Holds a tool that cannot pace itself to a cap. Each batch is a short process at full speed, and starts once the one
 * before is paid for. Only a batch that ends late shows in the rate, so the pacer itself reads what a setting can do.
 */
export class TimedPacer implements Pacer {
  readonly settleSeconds = 0;
  readonly isStarting = false;
  private moving: BatchRun[] = [];
  /** The newest batch, until its successor could start. */
  private leading: BatchRun | undefined;
  private reading: Reading | null = null;
  private lateBatches = 0;
  /** How long a batch takes to get going. With logins, or on a busy host, that is far more than on paper. */
  private leadSeconds: number;

  constructor(
    readonly startSeconds: number,
    private readonly cap: Pick<RateCap, 'bytesPerSecond' | 'isHolding' | 'charge'>,
    private readonly pinsPp: boolean,
  ) {
    this.leadSeconds = startSeconds;
  }

  windowSeconds(): number {
    return Infinity;
  }

  /** The rate that batches like the last would give if the cap did not hold them back. */
  read(): Reading | null {
    const { reading } = this;
    this.reading = null;
    return reading;
  }

  next(pace: Pace): Order | null {
    this.moving = this.moving.filter(({ endedAt }) => endedAt === null);
    const { leading } = this;
    if (!this.hasRoom(pace) || (leading && !this.isEnding(leading, pace.at))) return null;
    if (!leading)
      return this.cap.isHolding ? null : { setting: pace.wanted, bytes: this.bytesFor(pace), isExact: true };
    // The tuner hears of this batch before the next is cut.
    const { setting, bytes, startedAt, clean, arrivals } = leading;
    if (clean && arrivals.first) {
      const seen = Math.max(this.startSeconds, arrivals.first.at - startedAt - REPORTING_SECONDS);
      this.leadSeconds = (this.leadSeconds + seen) / 2;
    }
    const seconds = pace.at - startedAt;
    if (clean && bytes > 0) this.reading = { setting, bytesPerSecond: bytes / seconds, seconds };
    this.lateBatches = this.cap.isHolding ? 0 : this.lateBatches + 1;
    this.leading = undefined;
    return null;
  }

  depthFor(setting: Setting, files: number): number {
    return this.pinsPp ? setting.pp : shortPipeline(setting, files);
  }

  started(run: BatchRun): void {
    this.moving.push(run);
    this.leading = run;
    this.cap.charge(run.bytes);
  }

  running(): Setting | 'idle' {
    return this.moving.at(-1)?.setting ?? 'idle';
  }

  private isEnding({ arrivals, bytes, startedAt, endedAt }: BatchRun, at: number): boolean {
    const { latest } = arrivals;
    if (endedAt !== null || !latest) return endedAt !== null;
    const rate = arrivals.bytesPerSecond ?? latest.bytes / movingSeconds(latest.at - startedAt, this.leadSeconds);
    return at >= latest.at + (bytes - latest.bytes) / rate - this.leadSeconds;
  }

  private hasRoom({ wanted, caps }: Pace): boolean {
    const settings = [wanted, ...this.moving.map(({ setting }) => setting)];
    const mayShareFile = this.moving.some(({ cutFiles }) => cutFiles.length > 0);
    return (
      settings.length <= 2 &&
      sumOf(settings, ({ cc }) => cc) <= caps.cc &&
      sumOf(settings, streamsOf) <= caps.streams &&
      (!mayShareFile || sumOf(settings, ({ p }) => p) <= caps.p)
    );
  }

  private bytesFor({ wanted, caps, bytesPerSecond, siblingsBytesPerSecond }: Pace): number {
    const canOverlap = 2 * wanted.cc <= caps.cc && 2 * wanted.p <= caps.p && 2 * streamsOf(wanted) <= caps.streams;
    const turnSeconds = Math.max(LEAST_TURN_SECONDS, STARTS_PER_TURN * this.leadSeconds * (canOverlap ? 1 : 2));
    const ownCap = (this.cap.bytesPerSecond * bytesPerSecond) / (bytesPerSecond + siblingsBytesPerSecond);
    const mostTurns = MOST_TURNS[this.lateBatches < LATE_BATCHES_BELOW_CAP ? 'nearCap' : 'belowCap'];
    return turnSeconds * Math.min(ownCap, mostTurns * bytesPerSecond);
  }
}
