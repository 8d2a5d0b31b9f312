import { clamp } from '../../../offline/statistics.js';
import { now } from '../clock.js';
import type { BatchRun } from './batch-run.js';
import type { Pace, Pacer, PacerListener } from './pacer.js';
import { type Arrival, steadyRate } from './steady-rate.js';

const SPAWN_SECONDS = 0.05;
/** The least that a batch loses, in start-ups. The rest is its streams' slow start and its ragged end. */
const LEAD = 1.5;
/** Overlap itself looks like loss, so without a bound the estimate could feed on itself. */
const MOST_LEAD = 4;
const MAX_BATCH_SECONDS = 120;

interface Watched {
  run: BatchRun;
  arrivals: Arrival[];
  measured: boolean;
}

/**
 * For a driver whose every batch is a process. The next one starts as long before the end of the last as it takes to
 * get going, so the link does not idle.
 */
export class ProcessPacer implements Pacer {
  /** Oldest first. */
  private running: Watched[] = [];
  private lastEnd = 0;
  private readonly startSeconds: number;
  /** What a batch has been seen to lose to start-up, slow start and its end. On a busy link that is far more. */
  private lostSeconds: number;

  constructor(
    restartSeconds: number,
    private readonly listener: PacerListener,
  ) {
    this.startSeconds = SPAWN_SECONDS + restartSeconds;
    this.lostSeconds = LEAD * this.startSeconds;
  }

  started(run: BatchRun): void {
    this.running.push({ run, arrivals: [], measured: false });
  }

  progress(run: BatchRun, bytes: number): void {
    const watched = this.running.find((each) => each.run === run);
    if (!watched) return;
    if (bytes > 0) watched.arrivals.push({ at: now(), bytes: run.arrived });
    if (run.endedAt !== null) this.ended(watched, run.endedAt);
  }

  // A run knows for itself whether it was clean.
  spoil(): void {}

  measure(pace: Pace): void {
    const [watched] = this.running;
    if (!watched || watched.measured || !pace.mayOverlap || !this.isNearEnd(watched, pace)) return;
    const steady = this.steadyRateOf(watched);
    if (!steady) return;
    watched.measured = true;
    this.listener.reading({ setting: watched.run.setting, ...steady, reliable: true });
  }

  isTimeForNext(pace: Pace): boolean {
    const [watched, second] = this.running;
    if (!watched) return true;
    return !second && pace.mayOverlap && (watched.measured || !pace.awaitsSample) && this.isNearEnd(watched, pace);
  }

  batchSeconds({ sampling, mayOverlap, remainingSeconds, roundSeconds }: Pace): number {
    const isSampleUnderWay = this.running.some(({ measured }) => !measured);
    if (!sampling || isSampleUnderWay) return clamp(this.lostSeconds * (mayOverlap ? 7 : 30), 5, MAX_BATCH_SECONDS);
    // Work too short to repay a sample goes in one batch.
    if (remainingSeconds < 2 * this.sampleSeconds) return remainingSeconds;
    // With two rounds done before it nears its end, a sample can be read in time for the next batch to overlap it.
    const canOverlap = mayOverlap && roundSeconds <= this.sampleSeconds;
    return Math.max(this.sampleSeconds, canOverlap ? 2 * roundSeconds + 1.3 * this.lostSeconds : 0);
  }

  finish(): void {}

  private get sampleSeconds(): number {
    return Math.max(1.5, 4 * this.startSeconds);
  }

  private ended(watched: Watched, endedAt: number): void {
    const { setting, bytes, startedAt, clean } = watched.run;
    const whole = endedAt - startedAt;
    const steady = this.steadyRateOf(watched);
    if (steady) {
      const lost = whole - bytes / steady.bytesPerSecond;
      this.lostSeconds = clamp((this.lostSeconds + lost) / 2, LEAD * this.startSeconds, MOST_LEAD * this.startSeconds);
    }
    // While two batches overlap, each moves about as much in the other's time as it loses in its own.
    const secondsWithout = (cost: number): number =>
      Math.max(Math.min(whole - cost, endedAt - this.lastEnd), whole / 3);
    const [seconds, secondsAtFullRate] = [secondsWithout(this.startSeconds), secondsWithout(this.lostSeconds)];
    this.running = this.running.filter((each) => each !== watched);
    this.lastEnd = endedAt;
    if (!clean || bytes === 0) return;
    this.listener.stretch({ setting, startedAt: endedAt - seconds, seconds, bytes });
    if (watched.measured) return;
    // Without its losses, this can be compared with the steady rate of another batch.
    const rate = steady ?? { bytesPerSecond: bytes / secondsAtFullRate, seconds: secondsAtFullRate };
    this.listener.reading({ setting, ...rate, reliable: seconds >= this.sampleSeconds / 3 });
  }

  private flowingFrom({ run }: Watched): number {
    return Math.max(run.startedAt + this.startSeconds, this.lastEnd);
  }

  private steadyRateOf({ run, arrivals }: Watched): { bytesPerSecond: number; seconds: number } | null {
    const steady = run.clean ? steadyRate(arrivals, run.setting.cc) : null;
    return steady && steady.seconds >= this.sampleSeconds / 4 ? steady : null;
  }

  private isNearEnd(watched: Watched, pace: Pace): boolean {
    const { run, arrivals } = watched;
    const rate = steadyRate(arrivals, run.setting.cc)?.bytesPerSecond ?? pace.bytesPerSecond;
    const byStart = this.flowingFrom(watched) + run.bytes / rate;
    // Files under way count for nothing until they end, so this one errs late by up to a round of them.
    const byProgress = (arrivals.at(-1)?.at ?? this.flowingFrom(watched)) + (run.bytes - run.arrived) / rate;
    const roundSeconds = (run.bytes / rate) * Math.min(1, run.setting.cc / run.tasks.length);
    const end = Math.min(byProgress, Math.max(byStart, byProgress - roundSeconds));
    return now() >= end - this.lostSeconds;
  }
}
