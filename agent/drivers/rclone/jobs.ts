import { setTimeout as sleep } from 'node:timers/promises';
import type { Daemon } from './daemon.js';
import type { Session } from './session.js';

const POLL_MS = 100;
/** Each poll costs about as much as starting a small file, so those of many jobs take turns. */
const JOBS_PER_POLL = 8;
/** A job that is over by then is counted when it ends. */
const YOUNGEST_POLLED_MS = 400;
const STOP_WITHIN_MS = 1000;

/** How far a file has come. The size is negative when unknown. */
export interface Transferring {
  bytes: number;
  size: number;
}

interface Job {
  daemon: Daemon;
  group: string;
  startedAt: number;
  /** An error that it returns stops the job, which then fails with it. */
  onPoll(state: Transferring): Error | undefined;
  stoppedFor?: unknown;
}

/** Runs copies of whole files in rclone, follows them, and stops them. */
export class Jobs {
  /** Those polled longest ago come first. */
  private readonly running = new Set<Job>();
  /** A job is known by its group. rclone forgets old groups when there are many, so they are used again. */
  private readonly spareGroups: string[] = [];
  private groupsMade = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  /** Settles only when rclone has let go of the file. */
  async copyFile(parameters: object, signal: AbortSignal, onPoll: Job['onPoll']): Promise<void> {
    signal.throwIfAborted();
    const { daemon } = this.session;
    const job: Job = {
      daemon,
      group: this.spareGroups.pop() ?? `file-${this.groupsMade++}`,
      startedAt: performance.now(),
      onPoll,
    };
    const copying = daemon.call('operations/copyfile', { ...parameters, _group: job.group });
    const stop = (): void => void this.stop(job, signal.reason);
    signal.addEventListener('abort', stop);
    this.running.add(job);
    this.timer ??= setInterval(() => this.poll(), POLL_MS).unref();
    try {
      await copying;
    } catch (error) {
      throw job.stoppedFor ?? error;
    } finally {
      signal.removeEventListener('abort', stop);
      this.running.delete(job);
      // A late order to stop must not hit the group's next job.
      if (!job.stoppedFor) this.spareGroups.push(job.group);
    }
  }

  private poll(): void {
    if (this.running.size === 0) {
      clearInterval(this.timer);
      this.timer = undefined;
    }
    const due = [...this.running].filter(({ startedAt }) => performance.now() - startedAt >= YOUNGEST_POLLED_MS);
    for (const job of due.slice(0, JOBS_PER_POLL)) {
      this.running.delete(job);
      this.running.add(job);
      job.daemon.call<{ transferring?: Partial<Transferring>[] }>('core/stats', { group: job.group }).then(
        ({ transferring: [state] = [] }) => {
          if (!state || !this.running.has(job)) return;
          const objection = job.onPoll({ bytes: state.bytes ?? 0, size: state.size ?? -1 });
          if (objection) void this.stop(job, objection);
        },
        () => {},
      );
    }
  }

  /** Some backends do not heed an order to stop, and then only the end of rclone ends the job. */
  private async stop(job: Job, reason: unknown): Promise<void> {
    job.stoppedFor ??= reason;
    job.daemon.call('job/stopgroup', { group: job.group }).catch(() => {});
    await sleep(STOP_WITHIN_MS, undefined, { ref: false });
    if (this.running.has(job)) await this.session.stop(job.daemon);
  }
}
