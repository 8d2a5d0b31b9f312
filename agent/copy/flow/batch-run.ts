import type { Setting } from '../../../logs/record.js';
import type { Mover, Piece } from '../../drivers/driver.js';
import { asTransferError, type TransferError } from '../../drivers/transfer-error.js';
import { now } from '../clock.js';
import type { FlowContext } from './context.js';
import type { Outcomes } from './outcomes.js';
import { bytesOf, type Task } from './queue.js';

export interface RunListener {
  progress(run: BatchRun, bytes: number): void;
  trouble(error: TransferError): void;
  /** Something happened that may let the next batch start. */
  changed(): void;
}

/** One batch, from its start until each of its tasks has an outcome. */
export class BatchRun {
  readonly startedAt = now();
  readonly bytes: number;
  /** Reported so far. */
  arrived = 0;
  draining = false;
  /** When the mover let go of it. Checks of its files can go on after that. */
  endedAt: number | null = null;
  /** False once anything in it has failed, which makes its rate meaningless. */
  clean = true;
  private readonly stopping = new AbortController();

  constructor(
    readonly tasks: readonly Task[],
    readonly setting: Setting,
  ) {
    this.bytes = tasks.reduce((sum, task) => sum + bytesOf(task), 0);
  }

  abort(reason: TransferError): void {
    this.stopping.abort(reason);
  }

  async perform(mover: Mover, outcomes: Outcomes, { journal }: FlowContext, listener: RunListener): Promise<void> {
    const open = new Map<Piece, Task>();
    for (const task of this.tasks) {
      const { file, range } = task;
      file.busy++;
      journal.begun(file, range);
      open.set(
        { source: file.source, target: journal.stagingOf(file), size: file.size, version: file.version, range },
        task,
      );
    }
    journal.write();

    const settling: Promise<void>[] = [];
    const settle = (piece: Piece, outcome: (task: Task) => Promise<void>): void => {
      const task = open.get(piece);
      open.delete(piece);
      if (task) settling.push(outcome(task).then(listener.changed));
    };
    const noteTrouble = (error: TransferError): void => {
      this.clean &&= error.kind === 'large';
      listener.trouble(error);
    };

    const { signal } = this.stopping;
    let failure = asTransferError('the tool did not account for this file');
    try {
      await mover.move(
        { pieces: [...open.keys()], setting: this.setting, signal },
        {
          progress: (bytes) => {
            this.arrived += bytes;
            listener.progress(this, bytes);
          },
          draining: () => {
            this.draining = true;
            listener.changed();
          },
          moved: (piece, seen) => settle(piece, (task) => outcomes.moved(task, seen)),
          failed: (piece, error) => {
            noteTrouble(error);
            settle(piece, (task) => outcomes.failed(task, error));
          },
        },
      );
    } catch (error) {
      failure = asTransferError(signal.aborted ? signal.reason : error);
    }
    if (open.size > 0) {
      noteTrouble(failure);
      settling.push(outcomes.unaccounted([...open.values()], failure));
    }
    this.endedAt = now();
    listener.progress(this, 0);
    listener.changed();
    await Promise.all(settling);
  }
}
