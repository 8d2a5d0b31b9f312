import { type Setting, streamsOf } from '../../../logs/record.js';
import { clamp, sumOf } from '../../../offline/statistics.js';
import { FILES_CHECKED_PER_ROUND_TRIP } from '../../../online/eta/running/drain.js';
import { sameSetting } from '../../../online/limits.js';
import type { FileJob } from '../file-job.js';
import type { BatchRun } from './batch-run.js';
import type { Order, Pace, Pacer } from './pacer.js';

/** Progress comes in lumps, so a reading can be this late. */
const REPORTING_SECONDS = 0.5;
/** On a busy link or host, a batch can take this many times as long to start as it does on paper. */
const SLOWEST_START = 8;
const MOST_SHARE_QUEUED = 1 / 12;
const MAX_BATCH_SECONDS = 120;
/**
 * A batch's length, in start-ups. It is shortest where more streams would have to wait for its end, and longest where
 * the limits leave no room for its successor to overlap it.
 */
const STARTS_PER_BATCH = { fewFiles: 14, manyFiles: 24, alone: 45 };

/**
 * For a driver whose every batch is a process. The setting is the sum of the batches under way, so streams are added
 * at once by starting another, and given up as batches end. A batch's successor starts as long before its end as it
 * takes to get going, so the link does not idle.
 */
export class ProcessPacer implements Pacer {
  isStarting = false;
  /** How long a batch takes to reach its rate. On a busy link that is far more than on paper. */
  private leadSeconds: number;
  private moving: BatchRun[] = [];
  /** Those that are so near their end that they no longer count. */
  private readonly ending = new WeakSet<BatchRun>();
  /** The first setting, or the last that was no trial. */
  private held: { setting: Setting; since: number } | undefined;
  /** The setting on trial, from its first batch on. */
  private trial: { setting: Setting; since: number } | undefined;

  constructor(
    readonly startSeconds: number,
    private readonly rttSeconds: number,
    private readonly pinsPp = false,
  ) {
    this.leadSeconds = 1.5 * this.startSeconds;
  }

  get settleSeconds(): number {
    return 0.7 * this.leadSeconds;
  }

  windowSeconds(sampling: boolean): number {
    return Math.max(1, 40 * this.rttSeconds) * (sampling ? 1 : 1.5);
  }

  next(pace: Pace): Order | null {
    this.review(pace);
    const { wanted } = pace;
    const cc = Math.min(wanted.cc, Math.floor((streamsOf(wanted) - streamsIn(this.live)) / wanted.p));
    if (cc <= 0) return null;
    const setting = { ...wanted, cc };
    // Two batches side by side in one file would hide each other's progress.
    const avoid = new Set(this.live.flatMap(unfinishedFilesOf));
    if (avoid.size >= pace.queuedFiles || !this.hasRoomFor(setting, pace)) return null;
    return { setting, bytes: this.bytesFor(setting, pace), avoid };
  }

  depthFor(setting: Setting, files: number, isOnlyBatch: boolean): number {
    return isOnlyBatch || this.pinsPp ? setting.pp : shortPipeline(setting, files);
  }

  started(run: BatchRun): void {
    this.moving.push(run);
    this.isStarting = true;
  }

  running(pace: Pace): Setting | null | 'idle' {
    const { live } = this;
    const [first] = live;
    if (!first || (this.moving.length > live.length && streamsIn(live) < streamsOf(pace.wanted))) return 'idle';
    const areAlike = live.every(({ setting }) => setting.p === first.setting.p && setting.pp === first.setting.pp);
    return areAlike ? { ...first.setting, cc: ccIn(live) } : null;
  }

  /** Long enough to have been read by the time that its successor is due. */
  private get trialSeconds(): number {
    return this.settleSeconds + this.windowSeconds(true) + this.leadSeconds + REPORTING_SECONDS;
  }

  private get live(): BatchRun[] {
    return this.moving.filter((run) => !this.ending.has(run));
  }

  private review(pace: Pace): void {
    const { at, wanted, sampling } = pace;
    if (!this.held || !(sampling || sameSetting(this.held.setting, wanted))) this.held = { setting: wanted, since: at };
    if (this.trial && !(sampling && sameSetting(this.trial.setting, wanted))) this.trial = undefined;
    this.moving = this.moving.filter(({ endedAt }) => endedAt === null);
    const slowest = SLOWEST_START * this.startSeconds;
    const newest = this.moving.findLast(({ arrivals }) => arrivals.first);
    if (newest?.arrivals.first) {
      const seen = newest.arrivals.first.at - newest.startedAt + this.startSeconds / 4;
      this.leadSeconds = clamp(seen, 1.5 * this.startSeconds, slowest);
    }
    const isStarting = ({ arrivals, startedAt }: BatchRun): boolean => !arrivals.first && at < startedAt + slowest;
    this.isStarting = this.moving.some(isStarting);
    const { live } = this;
    for (const run of live.filter((each) => !isStarting(each))) {
      const { arrivals, startedAt, setting } = run;
      const rate = arrivals.bytesPerSecond ?? (pace.bytesPerSecond * streamsOf(setting)) / streamsIn(live);
      const endsAt = (arrivals.latest?.at ?? startedAt + this.leadSeconds) + bytesLeftIn(run) / rate;
      // Streams on trial beside others get no successor before they have been judged.
      const isOnTrial = sampling && live.length > 1 && run === live.at(-1);
      if (at >= endsAt - (isOnTrial ? 0 : this.leadSeconds)) this.ending.add(run);
    }
  }

  private hasRoomFor(setting: Setting, { wanted, caps }: Pace): boolean {
    const streams = streamsIn(this.moving) + streamsOf(setting);
    const widest = Math.max(...[wanted, ...settingsOf(this.moving)].map(streamsOf));
    const handingOver = this.moving.filter((run) => this.ending.has(run) && unfinishedFilesOf(run).length > 0);
    return (
      ccIn(this.moving) + setting.cc <= caps.cc &&
      // Batches that outstay their time must not pile up.
      streams <= Math.min(caps.streams, streamsOf(wanted) + widest) &&
      sumOf(settingsOf(handingOver), ({ p }) => p) + setting.p <= caps.p
    );
  }

  private bytesFor(setting: Setting, pace: Pace): number {
    const { bytesPerSecond, queuedBytes, queuedFiles, wanted } = pace;
    const rateOf = (batch: Setting): number => (bytesPerSecond * streamsOf(batch)) / streamsOf(wanted);
    const secondsLeft = (queuedBytes + sumOf(this.moving, bytesLeftIn)) / bytesPerSecond;
    // Streams can be added only for files that no batch has claimed.
    const leavesFiles = pace.sampling && secondsLeft > 3 * this.trialSeconds;
    const seconds = Math.min(this.batchSeconds(pace), leavesFiles ? secondsLeft / 2.5 : Infinity);
    if (secondsLeft > 1.5 * seconds) return seconds * rateOf(setting);
    // Files are checked only when their batch ends, so some are held back, to move while the rest are checked.
    const checkSeconds = (queuedFiles / FILES_CHECKED_PER_ROUND_TRIP) * this.rttSeconds;
    if (pace.isLast && checkSeconds > 3 * this.startSeconds)
      return (rateOf(setting) * secondsLeft ** 2) / (secondsLeft + checkSeconds);
    // This is its last batch. All should end together, so it leaves the others what they have time for.
    const spareSeconds = (run: BatchRun): number => secondsLeft - bytesLeftIn(run) / rateOf(run.setting);
    const restarting = this.live.filter((run) => spareSeconds(run) > this.leadSeconds);
    const forOthers = sumOf(restarting, (run) => spareSeconds(run) * rateOf(run.setting));
    return forOthers > 0 ? Math.max(queuedBytes - forOthers, this.leadSeconds * rateOf(setting)) : Infinity;
  }

  private batchSeconds({ at, wanted, sampling, caps, queuedFiles }: Pace): number {
    const canOverlap = 2 * wanted.cc <= caps.cc && 2 * streamsOf(wanted) <= caps.streams;
    const canAdd = canOverlap && queuedFiles > 2 * wanted.cc;
    const held = this.held?.setting ?? wanted;
    // A leap answers new load, and is seldom taken back.
    const isTrial = sampling && !(canAdd && (sameSetting(wanted, held) || streamsOf(wanted) > 2 * streamsOf(held)));
    // Batches that take turns to restart leave no quiet time for a reading, so an unanswered trial grows.
    if (isTrial) {
      this.trial ??= { setting: wanted, since: at };
      return Math.min(this.trialSeconds + at - this.trial.since, MAX_BATCH_SECONDS);
    }
    const least =
      (canAdd ? this.leadSeconds / 1.5 : this.startSeconds) *
      STARTS_PER_BATCH[canAdd ? 'manyFiles' : canOverlap ? 'fewFiles' : 'alone'];
    return clamp(Math.max(least, (at - (this.held?.since ?? at)) / 3), 5, MAX_BATCH_SECONDS);
  }
}

/** Channels claim their queues ahead, so in a short batch a deep one would leave a few of them with all the work. */
export const shortPipeline = ({ cc, pp }: Setting, files: number): number =>
  Math.min(pp, Math.ceil((files / cc) * MOST_SHARE_QUEUED));

const settingsOf = (runs: readonly BatchRun[]): Setting[] => runs.map(({ setting }) => setting);
const streamsIn = (runs: readonly BatchRun[]): number => sumOf(settingsOf(runs), streamsOf);
const ccIn = (runs: readonly BatchRun[]): number => sumOf(settingsOf(runs), ({ cc }) => cc);
const unfinishedFilesOf = ({ cutFiles }: BatchRun): FileJob[] => cutFiles.filter(({ queued }) => queued);
const bytesLeftIn = ({ bytes, arrivals }: BatchRun): number => Math.max(0, bytes - arrivals.bytes);
