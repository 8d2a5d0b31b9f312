import type { Setting } from '../../../logs/record.js';
import type { Mover, Piece, Timing } from '../../drivers/driver.js';
import { asTransferError, type TransferError } from '../../drivers/transfer-error.js';
import { now } from '../clock.js';
import type { FileJob } from '../file-job.js';
import { Arrivals } from './arrivals.js';
import type { FlowContext } from './context.js';
import type { Outcomes } from './outcomes.js';
import { bytesOf, type Task } from './queue.js';

export interface RunListener {
  /** A service gives a timing with its bytes. */
  progress(bytes: number, timing?: Timing): void;
  trouble(error: TransferError): void;
  /** The mover has let go of the batch. */
  ended(): void;
  /** Something happened that may let the next batch start. */
  changed(): void;
}

/** One batch, from its start until each of its tasks has an outcome. */
export class BatchRun {
  readonly startedAt = now();
  readonly bytes: number;
  /** The files of which it moves only a part. */
  readonly cutFiles: FileJob[];
  readonly arrivals = new Arrivals();
  draining = false;
  /** When the mover let go of it. Checks of its files can go on after that. */
  endedAt: number | null = null;
  /** False once anything in it has failed, which makes its rate meaningless. */
  clean = true;
  private readonly stopping = new AbortController();

  constructor(
    readonly tasks: readonly Task[],
    readonly setting: Setting,
    /** The depth of pipelining that the mover is given. */
    private readonly pp = setting.pp,
  ) {
    this.cutFiles = tasks.filter(({ range }) => range).map(({ file }) => file);
    this.bytes = tasks.reduce((sum, task) => sum + bytesOf(task), 0);
  }

  get bytesLeft(): number {
    return Math.max(0, this.bytes - this.arrivals.bytes);
  }

  abort(reason: TransferError): void {
    this.stopping.abort(reason);
  }

  async perform(mover: Mover, outcomes: Outcomes, context: FlowContext, listener: RunListener): Promise<void> {
    const { journal, publisher } = context;
    const open = new Map<Piece, Task>();
    for (const task of this.tasks) {
      task.file.busy++;
      open.set(publisher.begin(task.file, task.range), task);
    }
    journal.write();

    const settling: Promise<void>[] = [];
    const settle = (piece: Piece, outcome: (task: Task) => Promise<void>): void => {
      const task = open.get(piece);
      open.delete(piece);
      // With an outcome, the ticket is spent.
      if (task?.file.ticket) task.file.ticket = undefined;
      if (task) settling.push(outcome(task).then(listener.changed));
    };
    const arrive = (bytes: number, timing?: Timing): void => {
      if (bytes > 0) this.arrivals.add(now(), bytes);
      listener.progress(bytes, timing);
    };
    const noteTrouble = (error: TransferError): void => {
      this.clean &&= error.kind === 'large';
      listener.trouble(error);
    };

    const { signal } = this.stopping;
    let thrown: unknown = 'the tool did not account for this file';
    try {
      await mover.move(
        { pieces: [...open.keys()], setting: { ...this.setting, pp: this.pp }, signal },
        {
          progress: (bytes) => arrive(bytes),
          draining: () => {
            this.draining = true;
            listener.changed();
          },
          moved: (piece, seen) => settle(piece, (task) => outcomes.moved(task, seen)),
          failed: (piece, error) => {
            noteTrouble(error);
            settle(piece, (task) => outcomes.failed(task, error));
          },
          handingOver: (pieces, ticket) =>
            publisher.handOver?.(
              pieces.flatMap((piece) => open.get(piece)?.file ?? []),
              ticket,
            ),
          timed: (timing) => arrive(timing.bytes, timing),
        },
      );
    } catch (error) {
      thrown = error;
    }
    if (open.size > 0) {
      const failure = asTransferError(signal.aborted ? signal.reason : thrown);
      noteTrouble(failure);
      settling.push(outcomes.unaccounted([...open.values()], failure));
    }
    this.endedAt = now();
    listener.ended();
    listener.changed();
    await Promise.all(settling);
  }
}
