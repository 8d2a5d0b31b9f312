import pLimit from 'p-limit';
import type { ByteRange } from '../drivers/driver.js';
import { TransferError } from '../drivers/transfer-error.js';
import { displayed } from '../location.js';
import type { FileJob } from './file-job.js';
import type { Journal } from './journal/journal.js';
import { endOf } from './ranges.js';
import type { Route } from './route.js';

// Each of these holds a file open, and there is little to gain from more.
const READS_AT_ONCE = 8;
const HEAD_BYTES = 4096;

/** The only way that a part is recorded as stored, or a file given its name. It takes no tool's word for either. */
export class Verifier {
  private readonly reading = pLimit(READS_AT_ONCE);

  constructor(
    private readonly route: Route,
    private readonly journal: Journal,
    readonly byChecksum: boolean,
  ) {}

  /** Records a part as stored, once it is on disk. */
  async storeRange(file: FileJob, range: ByteRange): Promise<void> {
    const staging = this.journal.stagingOf(file);
    await this.reading(() => this.route.driver.destination.flush(staging));
    const staged = await this.route.statDestination(staging);
    if ((staged?.size ?? 0) < endOf(range))
      throw new TransferError('transient', 'a part did not reach the destination');
    this.journal.stored(file, range);
    file.stored += range.length;
  }

  /** Gives a staging file its name, if it is whole and its source has not changed. */
  async publish(file: FileJob): Promise<void> {
    const { route, journal } = this;
    const staging = journal.stagingOf(file);
    const [staged, existing, source] = await Promise.all([
      route.statDestination(staging),
      route.statDestination(file.destination),
      // A driver without cheap checks compares versions in the transfer itself.
      route.driver.capabilities.cheapChecks ? route.statSource(file.source) : file,
    ]);
    if (source.size !== file.size || source.version !== file.version) {
      throw new TransferError('changed', 'the source changed while it was being copied');
    }
    if (!staged) throw new TransferError('transient', 'nothing reached the destination');
    file.size ??= staged.size;
    if (staged.size !== file.size) throw new TransferError('transient', `${staged.size} of ${file.size} bytes arrived`);
    if (existing && existing.kind !== 'file') {
      throw new TransferError('permanent', `${displayed(file.destination)} exists, and is not a regular file`);
    }
    if (this.byChecksum && !(await this.matchesSource(file, staging, null))) {
      throw new TransferError('changed', 'the checksums of source and destination differ');
    }
    // Had the staging file been removed midway, later parts would have remade it at full size, with a hole in front.
    const head = { offset: 0, length: Math.min(HEAD_BYTES, file.expectedSize) };
    if (file.uncut && !(await this.matchesSource(file, staging, head))) {
      throw new TransferError('changed', 'the first part is no longer at the destination');
    }

    await route.driver.destination.rename(staging, file.destination);
    const named = await route.statDestination(file.destination);
    if (named?.size !== file.size) throw new TransferError('transient', 'the file is not there under its name');
    journal.done(file);
  }

  /** Whether a piece whose fate is unknown did arrive. Its size proves nothing: parallel streams leave holes. */
  async hasArrived(file: FileJob, range: ByteRange | null): Promise<boolean> {
    if (!this.route.driver.capabilities.cheapChecks || file.size === null) return false;
    try {
      const staging = this.journal.stagingOf(file);
      const { size } = await this.route.driver.destination.stat(staging);
      const longEnough = range ? (size ?? 0) >= endOf(range) : size === file.size;
      return longEnough && (await this.matchesSource(file, staging, range));
    } catch {
      return false;
    }
  }

  matchesSource(file: FileJob, copy: string, range: ByteRange | null): Promise<boolean> {
    const { driver, patience } = this.route;
    return this.reading(async () => {
      const [theirs, ours] = await Promise.all([
        patience.persist(() => driver.source.checksum(file.source, range ?? undefined)),
        patience.persist(() => driver.destination.checksum(copy, range ?? undefined)),
      ]);
      return theirs === ours;
    });
  }

  /** Throws away what has been staged for a file. */
  async discard(file: FileJob): Promise<void> {
    this.journal.reset(file);
    file.startOver();
    await this.route.patience.persist(() => this.route.driver.destination.remove(this.journal.stagingOf(file)));
  }
}
