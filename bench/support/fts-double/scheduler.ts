import type { Failure } from './checks.js';
import { Faults } from './faults.js';
import type { FtsFile, Job, LinkConfig } from './model.js';
import { endAttempt, markCanceled, updateJob } from './states.js';
import { runTransfer } from './transfer.js';

interface Process {
  link: string;
  files: FtsFile[];
  stopper: AbortController;
  ended: Promise<void>;
}

/** The queue, and the copy processes that it feeds. */
export class Scheduler {
  readonly jobs = new Map<string, Job>();
  readonly links = new Map<string, LinkConfig>();
  /** How often each destination URL was copied to its end. */
  readonly moves = new Map<string, number>();
  /** Copy processes allowed on a link with no configuration. It stands for the optimizer's decision. */
  maxActive = 130;
  /** How long a job waits at least. */
  queueDelayMs = 0;
  /** The most copy processes that ran at once. */
  peakActive = 0;
  protected readonly failures = new Faults<Failure>();
  protected readonly cancellations = new Faults();
  protected readonly corruptions = new Faults();
  protected readonly processes = new Set<Process>();

  constructor(private readonly environmentFor: (job: Job) => Record<string, string>) {}

  configOf(source: string, destination: string): LinkConfig | undefined {
    const configs = [...this.links.values()];
    return [`${source} ${destination}`, `${source} *`, `* ${destination}`, '* *']
      .map((link) => configs.find((config) => `${config.source} ${config.destination}` === link))
      .find(Boolean);
  }

  cancel(job: Job, files: FtsFile[], reason: string): void {
    for (const file of files) markCanceled(job, file, reason);
    for (const running of this.processes)
      if (running.files.some((file) => files.includes(file))) running.stopper.abort();
  }

  /** Starts what the links have room for, by priority and then by age. */
  protected tick(): void {
    const now = Date.now();
    const unfinished = [...this.jobs.values()].filter(({ job_finished }) => job_finished === null);
    for (const job of unfinished.sort((a, b) => b.priority - a.priority)) {
      const { submitted, queueLimitMs } = job.hidden;
      const queued = job.files.filter((file) => file.file_state === 'SUBMITTED' && file.hidden.notBefore <= now);
      if (queueLimitMs > 0 && now > submitted + queueLimitMs) {
        this.cancel(job, queued, 'Job has been canceled because it stayed in the queue for too long');
      } else if (now >= submitted + this.queueDelayMs) {
        for (const files of job.job_type === 'Y' ? [queued] : queued.map((file) => [file])) this.offer(job, files);
      }
    }
  }

  private offer(job: Job, files: FtsFile[]): void {
    const [first] = files;
    if (!first) return;
    const link = `${first.source_se} ${first.dest_se}`;
    const config = this.configOf(first.source_se, first.dest_se);
    const active = [...this.processes].filter((running) => running.link === link).length;
    if (active >= (config?.max_active ?? this.maxActive)) return;
    const stopper = new AbortController();
    const ended = this.run(job, files, job.hidden.streams || config?.nostreams || 1, stopper);
    const running = { link, files, stopper, ended: ended.finally(() => this.processes.delete(running)) };
    this.processes.add(running);
    this.peakActive = Math.max(this.peakActive, this.processes.size);
  }

  private async run(job: Job, files: FtsFile[], streams: number, stopper: AbortController): Promise<void> {
    const { timeoutSeconds } = job.hidden;
    const buffer = /buffersize:(\d+)/.exec(job.internal_job_params ?? '')?.[1] ?? 0;
    const internal_file_params = `nostreams:${streams},timeout:${timeoutSeconds || 600},buffersize:${buffer}`;
    for (const file of files) Object.assign(file, { file_state: 'READY', internal_file_params });
    updateJob(job);
    let timer: NodeJS.Timeout | undefined;
    await runTransfer(files, {
      job,
      streams,
      env: this.environmentFor(job),
      signal: stopper.signal,
      preempt: (file) => this.preempt(job, file),
      corrupts: (file) => this.corruptions.take(file.source_surl) ?? false,
      onStart(file) {
        if (file.file_state === 'READY') file.file_state = 'ACTIVE';
        clearTimeout(timer);
        if (timeoutSeconds > 0) timer = setTimeout(() => stopper.abort(), timeoutSeconds * 1000);
      },
      onCopied: ({ dest_surl }) => this.moves.set(dest_surl, (this.moves.get(dest_surl) ?? 0) + 1),
      onEnd: (file, failure) => endAttempt(job, file, failure),
    }).finally(() => clearTimeout(timer));
  }

  private preempt(job: Job, file: FtsFile): boolean {
    const failure = this.failures.take(file.source_surl);
    if (failure) endAttempt(job, file, failure);
    else if (this.cancellations.take(file.source_surl)) markCanceled(job, file, 'File canceled by an operator');
    return file.file_state !== 'READY';
  }
}
