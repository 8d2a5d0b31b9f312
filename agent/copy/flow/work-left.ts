import { sumOf } from '../../../offline/statistics.js';
import type { ClassStanding } from '../../../online/eta/running/standing.js';
import { type FileJob, isPending } from '../file-job.js';
import type { BatchRun } from './batch-run.js';
import type { Queue } from './queue.js';

const MOST_LARGE_FILES_WATCHED = 64;

/** What a flow has yet to move. */
export class WorkLeft {
  private readonly largest: FileJob[] = [];

  /** `canWiden` is whether its last files can take the streams that others leave. */
  constructor(
    files: readonly FileJob[],
    private readonly queue: Queue,
    canWiden: boolean,
  ) {
    // Only a file with more than this part of the bytes can outlast all the rest.
    const least = sumOf(files, ({ bytesLeft }) => bytesLeft) / MOST_LARGE_FILES_WATCHED;
    if (!canWiden) this.largest = files.filter(({ bytesLeft }) => bytesLeft > least);
  }

  /** A process names its files only when it ends, so those of a batch count as done in step with its bytes. */
  of(
    moving: readonly BatchRun[],
    unfinished: number,
  ): Pick<ClassStanding, 'bytesLeft' | 'filesLeft' | 'filesUnchecked' | 'longestLeft'> {
    const bytesLeft = this.queue.bytes + sumOf(moving, (run) => run.bytesLeft);
    const inBatches = sumOf(moving, (run) => run.tasks.length * (run.bytes > 0 ? run.bytesLeft / run.bytes : 1));
    const longest = Math.max(0, ...this.largest.filter(isPending).map((file) => file.bytesLeft));
    const filesLeft = Math.min(unfinished, this.queue.waiting + inBatches);
    return {
      bytesLeft,
      filesLeft,
      filesUnchecked: unfinished - filesLeft,
      longestLeft: Math.min(longest, bytesLeft),
    };
  }
}
