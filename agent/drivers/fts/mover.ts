import { type Setting, streamsOf } from '../../../logs/record.js';
import { groupBy, sumOf } from '../../../offline/statistics.js';
import { counted } from '../../../online/wording.js';
import type { Batch, Mover, Watcher } from '../driver.js';
import type { TransferError } from '../transfer-error.js';
import { Backlog } from './backlog.js';
import { type Finished, fail, failIfObjectionable, finish, handOver, type Item } from './item.js';
import { Job } from './job.js';
import type { Follower, Poller } from './jobs/poller.js';
import type { JobStatus, Statuses } from './jobs/status.js';
import type { Submitter } from './jobs/submitter.js';
import { readTicket } from './jobs/ticket.js';
import { LinkTime } from './link-time.js';

const MOST_FILES_PER_JOB = 200;
/** A server that reuses sessions unasked does so for jobs with more files than this. */
const TOO_FEW_FOR_AUTOMATIC_REUSE = 4;

export interface Shared {
  submitter: Submitter;
  poller: Poller;
  /** After this long in the queue, the user is told why nothing moves. */
  stallSeconds: number;
  warn(message: string): void;
}

/** Keeps cc channels' worth of files outstanding at FTS: a file each, or with pp a session of pp + 1. */
export class FtsMover implements Mover, Follower {
  private setting: Setting = { cc: 1, p: 1, pp: 0 };
  private readonly backlog = new Backlog();
  private readonly jobs = new Set<Job>();
  private readonly batches = new Set<(error: unknown) => void>();
  private readonly linkTime = new LinkTime();
  private filesPerJob = MOST_FILES_PER_JOB;
  private hasToldOfQueue = false;

  constructor(private readonly shared: Shared) {}

  async move({ pieces, setting, signal }: Batch, watcher: Watcher): Promise<void> {
    signal.throwIfAborted();
    this.setting = setting;
    if (pieces.length === 0) return this.fill();
    await new Promise<void>((resolve, reject) => {
      let left = pieces.length;
      const settled = (): void => {
        if (--left > 0) return;
        this.batches.delete(reject);
        resolve();
      };
      this.batches.add(reject);
      signal.addEventListener('abort', () => this.stop(signal.reason));
      this.accept(
        pieces.map((piece) => ({ piece, watcher, settled })),
        watcher,
      );
    });
  }

  jobIds(): string[] {
    return [...this.jobs].flatMap(({ ticket }) => ticket?.jobId ?? []);
  }

  review(statuses: Statuses): number[] {
    const finished: Finished[] = [];
    const lives: number[] = [];
    for (const job of [...this.jobs]) {
      const status = statuses.get(job.ticket?.jobId ?? '');
      if (status === undefined) continue;
      if (status === null && job.isInDoubt) {
        this.submit(job);
        continue;
      }
      if (status) this.noteLife(job, status);
      for (const [item, verdict] of job.review(status)) {
        lives.push(job.ageSeconds);
        if (!verdict) this.backlog.putBack([item]);
        else if ('error' in verdict) fail(item, verdict.error);
        else finished.push({ item, row: verdict.finished, setting: job.setting });
      }
      if (job.open.size === 0) this.jobs.delete(job);
    }
    const stillMoving = [...this.jobs].flatMap(({ moving }) => moving);
    finish(finished, this.linkTime, stillMoving);
    if (lives.length === 0) this.tellOfQueue();
    this.fill();
    return lives;
  }

  /** Lets go of every batch. The jobs run on. */
  stop(error: unknown): void {
    this.backlog.clear();
    this.jobs.clear();
    for (const reject of this.batches) reject(error);
    this.batches.clear();
  }

  private accept(items: Item[], watcher: Watcher): void {
    const fresh: Item[] = [];
    for (const [text, same] of groupBy(items, ({ piece }) => piece.ticket ?? '')) {
      const ticket = readTicket(text);
      if (ticket) this.jobs.add(Job.ofEarlierRun(same, ticket));
      else for (const item of same) if (!failIfObjectionable(item)) fresh.push(item);
    }
    this.backlog.add(fresh, watcher);
    this.shared.poller.follow(this);
    this.fill();
  }

  private fill(): void {
    const { setting, backlog } = this;
    const { cc, p, pp } = setting;
    // Sessions shorten when files run out, so that no channel goes without.
    const files = backlog.length + sumOf([...this.jobs], ({ open }) => open.size);
    const perSession = Math.min(pp + 1, Math.ceil(files / cc), MOST_FILES_PER_JOB);
    while (backlog.length > 0) {
      const jobs = [...this.jobs];
      const streams = sumOf(jobs, (job) => job.channels * (job.setting?.p ?? p));
      const free = Math.min(
        cc - sumOf(jobs, ({ channels }) => channels),
        Math.floor((streamsOf(setting) - streams) / p),
      );
      if (free <= 0) break;
      const items = backlog.take(perSession > 1 ? perSession : Math.min(free, this.filesPerJob));
      this.submit(new Job(items, setting, perSession > 1 && items.length > 1));
    }
    backlog.topUpTo(cc * (pp + 1));
  }

  private submit(job: Job): void {
    const items = [...job.open];
    const earlier = job.ticket ?? undefined;
    // An earlier run's setting is not known. Its files would most likely have been grouped as they are now.
    if (earlier) job.reuse = this.setting.pp > 0 && items.length > 1;
    job.ticket = null;
    job.isInDoubt = false;
    this.jobs.add(job);
    const order = { pieces: items.map(({ piece }) => piece), streams: this.setting.p, reuse: job.reuse };
    this.shared.submitter
      .submit(order, (ticket) => handOver(items, ticket), earlier)
      .then((answer) => {
        if (!this.jobs.has(job)) return;
        if ('rejected' in answer) return this.rejected(job, answer.rejected);
        job.ticket = answer;
        this.shared.poller.follow(this);
      })
      .catch((error) => this.stop(error));
  }

  /** One bad file is enough for the server to reject a job, so each is then tried alone. */
  private rejected(job: Job, error: TransferError): void {
    const items = [...job.open];
    this.jobs.delete(job);
    if (items.length === 1 || error.kind === 'fatal' || !job.setting) for (const item of items) fail(item, error);
    else this.backlog.putBack(items.map((item) => ({ ...item, goesAlone: true })));
    if (error.kind === 'fatal') this.stop(error);
    else this.fill();
  }

  private noteLife(job: Job, { job_type: type, files }: JobStatus): void {
    const isStillMoving = files.some((row) => row.file_state === 'ACTIVE' && job.moving.includes(row.start_time ?? 0));
    if (isStillMoving) [...job.open][0]?.watcher.progress(0);
    if (type !== 'Y' || job.reuse) return;
    job.reuse = true;
    if (job.setting) this.filesPerJob = TOO_FEW_FOR_AUTOMATIC_REUSE;
  }

  private tellOfQueue(): void {
    const jobs = [...this.jobs];
    const { stallSeconds, warn } = this.shared;
    const isWaiting = jobs.every(({ moving, ageSeconds }) => moving.length === 0 && ageSeconds > stallSeconds);
    if (this.hasToldOfQueue || jobs.length === 0 || !isWaiting) return;
    this.hasToldOfQueue = true;
    const files = sumOf(jobs, ({ open }) => open.size);
    warn(`Waiting for FTS to start ${counted(files, 'queued file')}, as in job ${jobs[0]?.ticket?.jobId}`);
  }
}
