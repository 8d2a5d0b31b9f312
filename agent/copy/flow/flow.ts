import { type Setting, toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import type { ClassStanding } from '../../../online/eta/running/standing.js';
import { sameSetting } from '../../../online/limits.js';
import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Mover, Timing } from '../../drivers/driver.js';
import { now } from '../clock.js';
import { type FileJob, totalBytesLeft } from '../file-job.js';
import { BatchRun } from './batch-run.js';
import type { FlowContext } from './context.js';
import type { Gauge, Reading } from './gauge.js';
import { gaugeFor } from './gauge-for.js';
import { Outcomes } from './outcomes.js';
import type { Order, Pace, Pacer } from './pacer.js';
import { MIN_SIZE_TO_CUT, Queue, type Task } from './queue.js';
import { RateEstimate } from './rate-estimate.js';
import type { Siblings } from './siblings.js';
import { type Circumstances, Steering } from './steering.js';
import { Wakeup } from './wakeup.js';
import { Watchdog } from './watchdog.js';
import { WorkLeft } from './work-left.js';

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
  private readonly gauge: Gauge;
  private readonly watchdog: Watchdog;
  private readonly workLeft: WorkLeft;
  private readonly rate: RateEstimate;
  private readonly mover: Mover;
  private readonly runs = new Map<BatchRun, Promise<void>>();
  private readonly wakeup = new Wakeup();
  private readonly meanSize: number;

  constructor(
    files: readonly FileJob[],
    tuner: Tuner,
    private readonly pacer: Pacer,
    private readonly siblings: Siblings,
    private readonly context: FlowContext,
  ) {
    this.queue = new Queue(files);
    this.outcomes = new Outcomes(files, this.queue, context);
    this.steering = new Steering(tuner, context.announce);
    this.mover = context.route.driver.createMover();
    this.meanSize = Math.max(1, totalBytesLeft(files) / files.length);
    this.gauge = gaugeFor(context, pacer, this.meanSize);
    this.watchdog = new Watchdog(context);
    this.workLeft = new WorkLeft(files, this.queue, this.canWiden);
    this.rate = new RateEstimate(this.meanSize, context.rttSeconds);
  }

  /** The last measured rate. */
  get bytesPerSecond(): number | null {
    return this.rate.bytesPerSecond;
  }

  get standing(): ClassStanding {
    const { setting, steering } = this;
    return {
      bytes: this.arrived,
      ...this.workLeft.of(this.moving, this.outcomes.unfinished),
      cc: setting?.cc ?? 1,
      sampling: this.isSampling,
      expectedBytesPerSecond: steering.expectedMbps && (steering.expectedMbps * 1e6) / 8,
      rttSeconds: this.context.rttSeconds,
      startSeconds: this.pacer.startSeconds,
    };
  }

  /** Resolves when every file is finished or given up, or the route has been stopped. */
  async run(): Promise<void> {
    const { signal } = this.context.route.patience;
    while (this.outcomes.unfinished > 0 && !signal.aborted) {
      this.step();
      await this.wakeup.wait(TICK_SECONDS);
    }
    if (signal.aborted) for (const run of this.moving) run.abort(signal.reason);
    this.gauge.finish(signal.aborted);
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
    this.watchdog.check(this.moving);
    const reading = this.gauge.read(this.isSampling);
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
    this.gauge.running(isPaused ? 'idle' : running, pace.at);
  }

  /** Gives what is running once the batch has started. */
  private launch(order: Order, pace: Pace): Setting | null | 'idle' {
    // Without pipelining, a tool is better at carrying on past a bad file and naming it.
    const setting = this.queue.hasSuspects && !this.isContinuous ? { ...order.setting, pp: 0 } : order.setting;
    const tasks = this.tasksFor(order, setting);
    const isOnlyBatch = this.setting === null && this.queue.length === 0;
    const run = new BatchRun(tasks, setting, this.pacer.depthFor?.(setting, tasks.length, isOnlyBatch));
    this.pacer.started(run);
    const performing = run.perform(this.mover, this.outcomes, this.context, {
      changed: this.wakeup.wake,
      progress: (bytes, timing) => this.onProgress(bytes, timing),
      ended: () => {
        if (!this.isContinuous) this.rate.processEnded(run, pace.wanted, this.pacer.startSeconds);
      },
      trouble: (error) => {
        if (error.kind === 'refused') this.steering.refused((this.isContinuous && this.setting) || pace.wanted);
        if (error.kind !== 'large') this.gauge.spoil();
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
    return { caps: this.siblings.caps(), share: this.siblings.share(), filesToWiden: this.canWiden ? files : null };
  }

  private onProgress(bytes: number, timing?: Timing): void {
    this.watchdog.heard(bytes);
    this.arrived += bytes;
    if (bytes > 0 || timing) this.gauge.count(bytes, timing);
  }

  private onReading({ setting, bytesPerSecond, seconds }: Reading): void {
    this.rate.read(bytesPerSecond, now());
    if (!setting || this.siblings.share() < 1) return;
    const throughputMbps = toMbps(bytesPerSecond + this.siblings.creditedBytesPerSecond(), 1);
    const payback = this.siblings.isLast() ? 1 : PAYBACK_AMONG_SIBLINGS;
    const queuedBytes = this.queue.bytes || this.queue.length * this.gauge.fileBytes;
    const remainingSeconds = (payback * queuedBytes) / bytesPerSecond;
    this.steering.observe({ setting, throughputMbps, seconds, remainingSeconds });
  }

  private get isSampling(): boolean {
    return this.steering.sampling && this.siblings.share() === 1;
  }

  private get canWiden(): boolean {
    return this.meanSize >= MIN_SIZE_TO_CUT && this.context.route.driver.capabilities.knobs.includes('p');
  }

  private get moving(): BatchRun[] {
    return [...this.runs.keys()].filter(({ endedAt }) => endedAt === null);
  }

  private get isContinuous(): boolean {
    return this.context.route.driver.capabilities.continuous;
  }
}
