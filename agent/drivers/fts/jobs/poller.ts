import { clamp } from '../../../../offline/statistics.js';
import type { Server } from './server.js';
import { readJobs, type Statuses } from './status.js';

const SHORTEST_WAIT_SECONDS = 0.5;
const LONGEST_WAIT_SECONDS = 30;
/** A channel idles from a file's end until we see it, so a few looks in a file's life keep that loss small. */
const LOOKS_PER_FILE = 6;
/** With no news, each wait is this part of the silence so far. */
const SHARE_OF_SILENCE = 1 / 3;

export interface Follower {
  jobIds(): string[];
  /** Returns how long each file that has now ended was outstanding, in seconds. */
  review(statuses: Statuses): number[];
  stop(error: unknown): void;
}

/** Asks after the jobs of all movers together, and no more often than their files end. */
export class Poller {
  private readonly followers = new Set<Follower>();
  private isRunning = false;
  private typicalSeconds = 0;

  constructor(private readonly server: Server) {}

  /** Call it whenever the follower has a new job. */
  follow(follower: Follower): void {
    this.followers.add(follower);
    if (this.isRunning) return;
    this.isRunning = true;
    this.poll().catch((error) => {
      this.isRunning = false;
      for (const each of this.followers) each.stop(error);
    });
  }

  private async poll(): Promise<void> {
    for (let silence = 0; this.jobIds().length > 0; ) {
      const wait = waitSeconds(this.typicalSeconds, silence);
      await this.server.rest(wait);
      const statuses = await readJobs(this.server, this.jobIds());
      const lives = [...this.followers].flatMap((follower) => follower.review(statuses));
      silence = lives.length > 0 ? 0 : silence + wait;
      for (const seconds of lives) this.typicalSeconds += (seconds - this.typicalSeconds) / 4;
    }
    this.isRunning = false;
  }

  private jobIds(): string[] {
    return [...new Set([...this.followers].flatMap((follower) => follower.jobIds()))];
  }
}

export const waitSeconds = (typicalSeconds: number, silence: number): number =>
  clamp(
    Math.max(typicalSeconds / LOOKS_PER_FILE, silence * SHARE_OF_SILENCE),
    SHORTEST_WAIT_SECONDS,
    LONGEST_WAIT_SECONDS,
  );
