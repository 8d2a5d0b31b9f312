import type { Setting } from '../../../logs/record.js';
import { groupBy } from '../../../offline/statistics.js';
import { TransferError } from '../transfer-error.js';
import type { Item } from './item.js';
import type { JobStatus } from './jobs/status.js';
import type { Ticket } from './jobs/ticket.js';
import { isWindingDown, type Verdict, verdictOn } from './jobs/verdict.js';

/** A job that was accepted is lost only after this many looks, in case the server's database lags. */
const MISSES_BEFORE_LOST = 4;
const MOST_WIND_DOWN_MS = 60_000;

/** One of our jobs, and those of its files that have no outcome yet. */
export class Job {
  /** Null while it is being submitted. */
  ticket: Ticket | null = null;
  /** True for a job of an earlier run, which may never have reached the server. */
  isInDoubt = false;
  /** When its files that are moving now started, on the server's clock. */
  moving: number[] = [];
  readonly open: Set<Item>;
  private readonly since = performance.now();
  private misses = 0;
  private windDownEnds: number | undefined;

  /** `setting` is null for a job of an earlier run. */
  constructor(
    items: readonly Item[],
    readonly setting: Setting | null,
    public reuse = false,
  ) {
    this.open = new Set(items);
  }

  static ofEarlierRun(items: readonly Item[], ticket: Ticket): Job {
    return Object.assign(new Job(items, null), { ticket, isInDoubt: true });
  }

  /** How many of its files can be moving at once. */
  get channels(): number {
    return this.reuse ? 1 : this.open.size;
  }

  get ageSeconds(): number {
    return (performance.now() - this.since) / 1000;
  }

  /** Takes out the files that have ended. Those with no verdict have simply to be submitted again. */
  review(status: JobStatus | null): [Item, Verdict | null][] {
    const ended = status ? this.verdicts(status) : this.missed();
    for (const [item] of ended) this.open.delete(item);
    return ended;
  }

  private verdicts(status: JobStatus): [Item, Verdict | null][] {
    this.misses = 0;
    this.isInDoubt = false;
    this.moving = status.files.flatMap((row) => (row.file_state === 'ACTIVE' && row.start_time) || []);
    const rowsByTarget = groupBy(status.files, (row) => row.dest_surl);
    return [...this.open].flatMap<[Item, Verdict | null]>((item) => {
      const rows = rowsByTarget.get(item.piece.target) ?? [];
      if (rows.some(isWindingDown) && this.waitsForWindDown()) return [];
      const verdict = verdictOn(item.piece, rows, status);
      // What an earlier run cancelled, left out or failed to move, this one was started to finish.
      const isOldNews =
        !this.setting && (rows.length === 0 || (verdict !== null && 'error' in verdict && !isMoved(rows)));
      return isOldNews ? [[item, null]] : verdict ? [[item, verdict]] : [];
    });
  }

  private missed(): [Item, Verdict][] {
    if (++this.misses < MISSES_BEFORE_LOST) return [];
    const error = new TransferError('transient', `FTS no longer knows job ${this.ticket?.jobId}`);
    return [...this.open].map((item) => [item, { error }]);
  }

  private waitsForWindDown(): boolean {
    this.windDownEnds ??= performance.now() + MOST_WIND_DOWN_MS;
    return performance.now() < this.windDownEnds;
  }
}

const isMoved = (rows: JobStatus['files']): boolean => rows.some(({ file_state }) => file_state === 'FINISHED');
