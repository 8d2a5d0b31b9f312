import { type Setting, streamsOf, toMbps } from '../../../logs/record.js';
import { sameSetting } from '../../../online/limits.js';
import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Mover } from '../../drivers/driver.js';
import { TransferError } from '../../drivers/transfer-error.js';
import { now } from '../clock.js';
import { type FileJob, totalBytesLeft } from '../file-job.js';
import type { Caps } from '../settings.js';
import { BatchRun } from './batch-run.js';
import type { FlowContext } from './context.js';
import { ContinuousPacer } from './continuous-pacer.js';
import { Outcomes } from './outcomes.js';
import type { Pace, Pacer, Reading, Stretch } from './pacer.js';
import { ProcessPacer } from './process-pacer.js';
import { MIN_SIZE_TO_CUT, Queue, type Task } from './queue.js';
import { type Circumstances, Steering } from './steering.js';
import { Wakeup } from './wakeup.js';

const TICK_SECONDS = 0.025;
// Only sizes the first batch. Guessing low costs one short batch; guessing high would put off the first reading.
const GUESSED_BYTES_PER_STREAM = 1.25e6;
// Beside other flows, readings are noisy and the link is mostly full already, so only a long copy repays a sample.
const PAYBACK_AMONG_SIBLINGS = 0.1;
const MAX_UNSETTLED_RUNS = 8;

/** How a flow stands towards the others of its copy. */
export interface Siblings {
  /** Its share of the caps. */
  caps(): Caps;
  /** What the flows of smaller files are moving. Taking that from them is no gain. */
  smallerBytesPerSecond(): number;
  areRunning(): boolean;
}

/** Moves the files of one size class, in batches at the settings that its tuner picks. */
export class Flow {
  /** The last measured rate. */
  bytesPerSecond: number | null = null;
  ended = false;
  /** Null before the first batch. */
  setting: Setting | null = null;
  /** Bytes that the mover has reported, for the progress line. */
  arrived = 0;

  private readonly queue: Queue;
  private readonly outcomes: Outcomes;
  private readonly steering: Steering;
  private readonly pacer: Pacer;
  private readonly mover: Mover;
  private readonly runs = new Map<BatchRun, Promise<void>>();
  private readonly wakeup = new Wakeup();
  private readonly meanSize: number;
  private lastSignOfLife = now();

  constructor(
    files: readonly FileJob[],
    tuner: Tuner,
    private readonly rttSeconds: number,
    private readonly siblings: Siblings,
    private readonly context: FlowContext,
  ) {
    const { driver } = context.route;
    this.queue = new Queue(files);
    this.outcomes = new Outcomes(files, this.queue, context);
    this.steering = new Steering(tuner, context.announce);
    this.mover = driver.createMover();
    this.meanSize = Math.max(1, totalBytesLeft(files) / files.length);
    const listener = { reading: this.onReading.bind(this), stretch: this.onStretch.bind(this) };
    this.pacer = driver.capabilities.continuous
      ? new ContinuousPacer(rttSeconds, listener)
      : new ProcessPacer(driver.capabilities.restartRoundTrips * rttSeconds, listener);
  }

  /** Resolves when every file is finished or given up, or the route has been stopped. */
  async run(): Promise<void> {
    const { signal } = this.context.route.patience;
    while (this.outcomes.unfinished > 0 && !signal.aborted) {
      this.step();
      await this.wakeup.wait(TICK_SECONDS);
    }
    if (signal.aborted) for (const run of this.moving) run.abort(signal.reason);
    else this.pacer.finish();
    await Promise.all(this.runs.values());
    this.ended = true;
  }

  private step(): void {
    const { route, stallSeconds } = this.context;
    this.queue.wakeRested();
    if (this.moving.length === 0 || route.patience.paused) this.lastSignOfLife = now();
    if (now() - this.lastSignOfLife > stallSeconds) {
      for (const run of this.moving) run.abort(new TransferError('transient', `nothing moved for ${stallSeconds} s`));
    }
    this.pacer.measure(this.pace());
    const hasWork = this.queue.length > 0 && !route.patience.paused && this.runs.size < MAX_UNSETTLED_RUNS;
    if (hasWork && this.pacer.isTimeForNext(this.pace())) this.startBatch();
    else if (this.isContinuous && this.moving.length > 0) this.passOnSetting();
  }

  private startBatch(): void {
    const tuned = this.steering.commit(this.circumstances());
    // Without pipelining, a tool is better at carrying on past a bad file and naming it.
    const setting = this.queue.hasSuspects && !this.isContinuous ? { ...tuned, pp: 0 } : tuned;
    const pace = this.pace();
    const seconds = this.pacer.batchSeconds(pace);
    // Until there is a reading, assume that a small file takes its channel a round trip.
    const maxFiles = this.bytesPerSecond ? undefined : (setting.cc * seconds) / this.rttSeconds;
    this.launch(this.queue.take(pace.bytesPerSecond * seconds, setting, maxFiles), setting);
  }

  /** A continuous mover takes a new setting at once, from an empty batch. */
  private passOnSetting(): void {
    const setting = this.steering.commit(this.circumstances());
    if (this.setting && !sameSetting(setting, this.setting)) this.launch([], setting);
  }

  private launch(tasks: Task[], setting: Setting): void {
    const run = new BatchRun(tasks, setting);
    this.setting = setting;
    this.pacer.started(run);
    const performing = run.perform(this.mover, this.outcomes, this.context, {
      changed: this.wakeup.wake,
      progress: (_, bytes) => {
        this.lastSignOfLife = now();
        this.arrived += bytes;
        if (bytes > 0) this.context.route.patience.succeeded();
        this.pacer.progress(run, bytes);
      },
      trouble: (error) => {
        if (error.kind === 'refused') this.steering.refused(this.isContinuous ? (this.setting ?? setting) : setting);
        if (error.kind !== 'large') this.pacer.spoil();
      },
    });
    this.runs.set(
      run,
      performing.then(() => void this.runs.delete(run)),
    );
  }

  private pace(): Pace {
    const next = this.steering.propose(this.circumstances());
    const { expectedMbps, sampling, awaitsSample } = this.steering;
    const bytesPerSecond =
      this.bytesPerSecond ?? (expectedMbps ? (expectedMbps * 1e6) / 8 : GUESSED_BYTES_PER_STREAM * streamsOf(next));
    return {
      sampling,
      awaitsSample,
      bytesPerSecond,
      remainingSeconds: this.queue.bytes / bytesPerSecond,
      roundSeconds: (next.cc * this.meanSize) / bytesPerSecond,
      mayOverlap: this.hasRoomFor(next),
    };
  }

  /** Whether a second process at this setting would fit beside the last. */
  private hasRoomFor(next: Setting): boolean {
    const caps = this.siblings.caps();
    const last = this.setting ?? next;
    const streamsOfOneFile = this.queue.continuesBusyFile ? last.p + next.p : next.p;
    return (
      last.cc + next.cc <= caps.cc && streamsOf(last) + streamsOf(next) <= caps.streams && streamsOfOneFile <= caps.p
    );
  }

  private circumstances(): Circumstances {
    const files = this.isContinuous ? this.outcomes.unfinished : this.queue.length;
    const canWiden = this.meanSize >= MIN_SIZE_TO_CUT && this.context.route.driver.capabilities.knobs.includes('p');
    return { caps: this.siblings.caps(), filesToWiden: canWiden ? files : null };
  }

  private onReading({ setting, bytesPerSecond, seconds, reliable }: Reading): void {
    this.bytesPerSecond = bytesPerSecond;
    if (!reliable) return;
    const throughputMbps = toMbps(bytesPerSecond + this.siblings.smallerBytesPerSecond(), 1);
    const remainingSeconds =
      (this.queue.bytes / bytesPerSecond) * (this.siblings.areRunning() ? PAYBACK_AMONG_SIBLINGS : 1);
    this.steering.observe({ setting, throughputMbps, seconds, remainingSeconds });
  }

  private onStretch({ setting, startedAt, seconds, bytes }: Stretch): void {
    this.context.record({
      ...setting,
      start: Math.round(Date.now() - (now() - startedAt) * 1000),
      files: Math.max(1, Math.round(bytes / this.meanSize)),
      bytes,
      durationSeconds: seconds,
      throughputMbps: toMbps(bytes, seconds),
    });
  }

  private get moving(): BatchRun[] {
    return [...this.runs.keys()].filter(({ endedAt }) => endedAt === null);
  }

  private get isContinuous(): boolean {
    return this.context.route.driver.capabilities.continuous;
  }
}
