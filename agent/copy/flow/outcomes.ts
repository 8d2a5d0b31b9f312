import type { Stat } from '../../drivers/driver.js';
import { asTransferError, TransferError } from '../../drivers/transfer-error.js';
import { displayed } from '../../location.js';
import { mapLimited } from '../../map-limited.js';
import { type FileJob, isPending } from '../file-job.js';
import { backOffSeconds, mayPass } from '../patience.js';
import { LOOKUPS_AT_ONCE } from '../route.js';
import type { FlowContext } from './context.js';
import type { Queue, Task } from './queue.js';

// A refusal says more about the setting than about the file.
const REFUSAL_WEIGHT = 0.25;

/** Turns what became of each task into a finished file, another try, or a failure. */
export class Outcomes {
  /** Files neither finished nor given up. */
  unfinished: number;
  /** Errors that have to wait until nothing is writing to the file. */
  private readonly deferred = new Map<FileJob, TransferError>();

  constructor(
    files: readonly FileJob[],
    private readonly queue: Queue,
    private readonly context: FlowContext,
  ) {
    this.unfinished = files.length;
  }

  /** The tool says that the task arrived. */
  moved(task: Task, seen?: Pick<Stat, 'size' | 'version'>): Promise<void> {
    const { file, range } = task;
    const { publisher } = this.context;
    return this.settle(task, async () => {
      if (range) {
        await publisher.storeRange(file, range);
        file.moved += range.length;
        // Or a huge file could never outlast a flaky link.
        file.failures = file.restarts;
        return;
      }
      if (seen) [file.size, file.version] = [seen.size, seen.version];
      await publisher.publish(file);
      file.stored = file.moved = file.expectedSize;
      this.finish(file);
    });
  }

  failed(task: Task, error: TransferError): Promise<void> {
    return this.settle(task, () => Promise.reject(error));
  }

  /** A batch ended without saying what became of these tasks. */
  async unaccounted(tasks: readonly Task[], error: TransferError): Promise<void> {
    const { route, publisher, warn } = this.context;
    route.patience.failed(error);
    const lost: Task[] = [];
    await mapLimited(tasks, LOOKUPS_AT_ONCE, async (task) => {
      if (await publisher.hasArrived(task.file, task.range)) await this.moved(task);
      else lost.push(task);
    });
    const [lone] = tasks;
    if (lone && tasks.length === 1 && lost.length === 1) return this.failed(lone, error);
    if (lost.length > 0 && !route.patience.signal.aborted)
      warn(`A batch failed, and will be tried again: ${error.message}`);

    // Halving finds the files at fault. It tells nothing when the server turned the whole batch away.
    const files = lost.map(({ file }) => file);
    const half = Math.ceil(files.length / 2);
    for (const task of lost) this.queue.giveBack(task);
    for (const file of files) this.queue.withdraw(file);
    if (error.kind === 'refused') for (const file of files) this.queue.add(file);
    else for (const group of [files.slice(half), files.slice(0, half)]) this.queue.isolate(group);
    await mapLimited(files, LOOKUPS_AT_ONCE, (file) => this.release(file));
  }

  private async settle(task: Task, step: () => Promise<void>): Promise<void> {
    try {
      await step();
      this.context.route.patience.succeeded();
    } catch (cause) {
      this.queue.giveBack(task);
      this.retry(task.file, asTransferError(cause));
    }
    await this.release(task.file);
  }

  private retry(file: FileJob, error: TransferError): void {
    const { route, warn } = this.context;
    route.patience.failed(error);
    if (route.patience.signal.aborted) return;
    if (!mayPass(error)) {
      this.deferred.set(file, this.deferred.get(file) ?? error);
    } else if (this.isOutOfTries(file, error)) {
      this.deferred.set(file, new TransferError('permanent', error.message));
    } else {
      if (error.kind !== 'refused') warn(`Will retry ${displayed(file.source)}: ${error.message}`);
      // A file that moves in parts is still in line, and its next part would go at once.
      this.queue.withdraw(file);
      this.queue.add(file, backOffSeconds(Math.ceil(file.failures)));
    }
    if (this.deferred.has(file)) this.queue.withdraw(file);
  }

  private isOutOfTries(file: FileJob, error: TransferError): boolean {
    file.failures += error.kind === 'refused' ? REFUSAL_WEIGHT : 1;
    return file.failures > this.context.route.patience.retries;
  }

  /** Once nothing is writing to a file, it can be published, started over or given up. */
  private async release(file: FileJob): Promise<void> {
    file.busy--;
    if (file.busy > 0 || !isPending(file)) return;
    const error = this.deferred.get(file);
    this.deferred.delete(file);
    if (this.context.route.patience.signal.aborted) return;
    if (error) return this.recover(file, error);
    if (file.uncut === null || file.stored < file.expectedSize) return;
    try {
      await this.context.publisher.publish(file);
      this.finish(file);
    } catch (cause) {
      const failure = asTransferError(cause);
      this.context.route.patience.failed(failure);
      // Its steps have had their retries. The parts are worth keeping for the next run, unless they are unsound.
      await this.recover(file, failure.kind === 'changed' ? failure : new TransferError('permanent', failure.message));
    }
  }

  private async recover(file: FileJob, error: TransferError): Promise<void> {
    const { route, publisher, warn } = this.context;
    this.queue.withdraw(file);
    try {
      const isFault = error.kind === 'changed';
      const hasAnotherWay = error.kind === 'large' || (error.kind === 'unsupported' && file.uncut !== null);
      if (isFault ? this.isOutOfTries(file, error) : !hasAnotherWay) throw error;
      if (isFault) warn(`Starting ${displayed(file.source)} over: ${error.message}`);
      if (isFault) file.restarts++;
      await publisher.discard(file);
      if (error.kind === 'unsupported') file.ranges = false;
      else file.describe(await route.statSource(file.source));
      if (error.kind === 'large' && file.size === null) throw error;
      this.queue.add(file, isFault ? backOffSeconds(file.failures) : 0);
    } catch (cause) {
      if (route.patience.signal.aborted) return;
      // Sound parts stay for the next run.
      if (file.stored === 0 || error.kind === 'changed') await publisher.discard(file).catch(() => {});
      file.fail(asTransferError(cause).message);
      this.unfinished--;
    }
  }

  private finish(file: FileJob): void {
    file.state = 'done';
    this.unfinished--;
    this.context.onFileDone(file);
  }
}
