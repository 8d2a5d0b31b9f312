import { type Setting, toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import { sameSetting } from '../../../online/limits.js';
import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Mover, Timing } from '../../drivers/driver.js';
import { TransferError } from '../../drivers/transfer-error.js';
import { now } from '../clock.js';
import { type FileJob, totalBytesLeft } from '../file-job.js';
import { Timesheet } from '../service/timesheet.js';
import { BatchRun } from './batch-run.js';
import type { FlowContext } from './context.js';
import { Meter, type Reading, type Stretch } from './meter.js';
import { Outcomes } from './outcomes.js';
import type { Order, Pace, Pacer } from './pacer.js';
import { pacerFor } from './pacer-for.js';
import { MIN_SIZE_TO_CUT, Queue, type Task } from './queue.js';
import { RateEstimate } from './rate-estimate.js';
import type { Siblings } from './siblings.js';
import { type Circumstances, Steering } from './steering.js';
import { Wakeup } from './wakeup.js';

const TICK_SECONDS = 0.025;
// Beside other flows, readings are noisy and the link is mostly full already, so only a long copy repays a sample.
const PAYBACK_AMONG_SIBLINGS = 0.1;
const MAX_UNSETTLED_RUNS = 12;

/** Moves the files of one size class, in batches at the settings that its tuner picks. */
export class Flow {
  /** True when its channels are running out of work. */
  draining = false;
  ended = false;
  /** Null before the first batch. */
  setting: Setting | null = null;
  /** Bytes that the mover has reported, for the progress line. */
  arrived = 0;

  private readonly queue: Queue;
  private readonly outcomes: Outcomes;
  private readonly steering: Steering;
  private readonly pacer: Pacer;
  private readonly meter: Meter;
  /** Takes the place of the meter for a mover that reports timings, and not bytes as they arrive. */
  private readonly timesheet: Timesheet;
  private readonly rate: RateEstimate;
  private readonly mover: Mover;
  private readonly runs = new Map<BatchRun, Promise<void>>();
  private readonly wakeup = new Wakeup();
  private readonly meanSize: number;
  private lastSignOfLife = now();

  constructor(
    files: readonly FileJob[],
    tuner: Tuner,
    rttSeconds: number,
    private readonly siblings: Siblings,
    private readonly context: FlowContext,
  ) {
    this.queue = new Queue(files);
    this.outcomes = new Outcomes(files, this.queue, context);
    this.steering = new Steering(tuner, context.announce);
    this.mover = context.route.driver.createMover();
    this.meanSize = Math.max(1, totalBytesLeft(files) / files.length);
    this.pacer = pacerFor(context.route, files, rttSeconds);
    this.timesheet = new Timesheet(context.record);
    this.meter = new Meter(this.pacer.startSeconds, (stretch) => this.onStretch(stretch));
    this.rate = new RateEstimate(this.meanSize, rttSeconds);
  }

  /** The last measured rate. */
  get bytesPerSecond(): number | null {
    return this.rate.bytesPerSecond;
  }

  /** The rate that tells when it will end. One measured at a service leaves out the queue, and so does not. */
  get bytesPerWallSecond(): number | null {
    return this.context.route.service ? null : this.bytesPerSecond;
  }

  /** Resolves when every file is finished or given up, or the route has been stopped. */
  async run(): Promise<void> {
    const { signal } = this.context.route.patience;
    while (this.outcomes.unfinished > 0 && !signal.aborted) {
      this.step();
      await this.wakeup.wait(TICK_SECONDS);
    }
    if (signal.aborted) for (const run of this.moving) run.abort(signal.reason);
    else this.meter.finish();
    this.timesheet.finish();
    await Promise.all(this.runs.values());
    this.ended = true;
  }

  /** Gives up those of these files that are only waiting, so that they can go another way. */
  takeBack(files: ReadonlySet<FileJob>): FileJob[] {
    const taken = this.queue.takeBack(files);
    this.outcomes.unfinished -= taken.length;
    return taken;
  }

  private step(): void {
    const { route } = this.context;
    this.queue.wakeRested();
    this.abortIfStalled();
    const windowSeconds = this.pacer.windowSeconds(this.isSampling);
    const reading = this.meter.read(windowSeconds) ?? this.timesheet.read(windowSeconds) ?? this.pacer.read?.();
    if (reading) this.onReading(reading);

    const circumstances = this.circumstances();
    const pace = this.pace(circumstances);
    const order = this.pacer.next(pace);
    const isPaused = route.patience.paused || route.cap?.mbps === 0;
    const hasWork = this.queue.length > 0 && !isPaused && this.runs.size < MAX_UNSETTLED_RUNS;
    const launches = order !== null && (order.bytes === 0 || hasWork);
    const running = launches ? this.launch(order, pace) : this.pacer.running(pace);
    const isAsWanted = running !== null && running !== 'idle' && sameSetting(running, pace.wanted);
    if (launches || isAsWanted) this.setting = this.steering.commit(circumstances);
    this.draining = running === 'idle' && this.queue.length === 0;
    if (running === 'idle' || isPaused) this.meter.pause();
    else this.meter.running(running, pace.at, this.pacer.settleSeconds);
    if (this.pacer.isStarting) this.meter.pause();
  }

  private abortIfStalled(): void {
    const { route, stallSeconds } = this.context;
    // A service may queue files for hours, and has time limits of its own.
    if (this.moving.length === 0 || route.patience.paused || route.service || route.cap?.isHolding)
      this.lastSignOfLife = now();
    if (now() - this.lastSignOfLife <= stallSeconds) return;
    for (const run of this.moving) run.abort(new TransferError('transient', `nothing moved for ${stallSeconds} s`));
  }

  /** Gives what is running once the batch has started. */
  private launch(order: Order, pace: Pace): Setting | null | 'idle' {
    // Without pipelining, a tool is better at carrying on past a bad file and naming it.
    const setting = this.queue.hasSuspects && !this.isContinuous ? { ...order.setting, pp: 0 } : order.setting;
    const run = new BatchRun(this.tasksFor(order, setting), setting);
    const isOnlyBatch = this.setting === null && this.queue.length === 0;
    if (!this.isContinuous && !isOnlyBatch && !this.context.pinsPp) run.shortenPipeline();
    this.pacer.started(run);
    const performing = run.perform(this.mover, this.outcomes, this.context, {
      changed: this.wakeup.wake,
      progress: (bytes) => this.onProgress(bytes),
      timed: (timing) => this.onTimed(timing),
      ended: () => {
        if (!this.isContinuous) this.rate.processEnded(run, pace.wanted, this.pacer.startSeconds);
      },
      trouble: (error) => {
        if (error.kind === 'refused') this.steering.refused((this.isContinuous && this.setting) || pace.wanted);
        if (error.kind !== 'large') this.meter.spoil();
      },
    });
    this.runs.set(
      run,
      performing.then(() => void this.runs.delete(run)),
    );
    return this.pacer.running({ ...pace, queuedBytes: this.queue.bytes });
  }

  private tasksFor({ bytes, files, avoid, isExact }: Order, setting: Setting): Task[] {
    if (files) return this.queue.takeWhole(files);
    return bytes > 0 ? this.queue.take(bytes, setting, avoid, isExact) : [];
  }

  private pace(circumstances: Circumstances): Pace {
    const wanted = this.steering.propose(circumstances);
    const { expectedMbps } = this.steering;
    return {
      at: now(),
      wanted,
      sampling: this.isSampling,
      bytesPerSecond: this.rate.at(wanted, expectedMbps && expectedMbps * circumstances.share),
      siblingsBytesPerSecond: this.siblings.creditedBytesPerSecond(),
      queuedBytes: this.queue.bytes,
      queuedFiles: this.queue.length,
      caps: circumstances.caps,
      isLast: this.siblings.isLast(),
    };
  }

  private circumstances(): Circumstances {
    const inBatches = sumOf(this.moving, ({ tasks }) => tasks.length);
    const files = Math.min(this.outcomes.unfinished, this.isContinuous ? Infinity : this.queue.length || inBatches);
    const canWiden = this.meanSize >= MIN_SIZE_TO_CUT && this.context.route.driver.capabilities.knobs.includes('p');
    return { caps: this.siblings.caps(), share: this.siblings.share(), filesToWiden: canWiden ? files : null };
  }

  private onProgress(bytes: number): void {
    this.lastSignOfLife = now();
    // A service shows no bytes until a file ends, and a few bad files must not stop the long ones beside them.
    if (this.context.route.service) this.context.route.patience.succeeded();
    if (bytes === 0) return;
    this.arrived += bytes;
    this.meter.count(bytes, now());
    this.context.route.patience.succeeded();
  }

  private onTimed(timing: Timing): void {
    this.arrived += timing.bytes;
    this.timesheet.add(timing, this.setting);
  }

  private onReading({ setting, bytesPerSecond, seconds }: Reading): void {
    this.rate.read(bytesPerSecond, now());
    if (!setting || this.siblings.share() < 1) return;
    const throughputMbps = toMbps(bytesPerSecond + this.siblings.creditedBytesPerSecond(), 1);
    const payback = this.siblings.isLast() ? 1 : PAYBACK_AMONG_SIBLINGS;
    const queuedBytes = this.queue.bytes || this.queue.length * this.timesheet.meanSize;
    const remainingSeconds = (payback * queuedBytes) / bytesPerSecond;
    this.steering.observe({ setting, throughputMbps, seconds, remainingSeconds });
  }

  private get isSampling(): boolean {
    return this.steering.sampling && this.siblings.share() === 1;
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
