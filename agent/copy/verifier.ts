import pLimit from 'p-limit';
import type { ByteRange, Piece, Stat } from '../drivers/driver.js';
import { asTransferError, TransferError } from '../drivers/transfer-error.js';
import { displayed } from '../location.js';
import type { FileJob } from './file-job.js';
import type { Journal } from './journal/journal.js';
import type { Publisher } from './publisher.js';
import { endOf } from './ranges.js';
import type { Route } from './route.js';

// Each of these holds a file open, and there is little to gain from more.
const READS_AT_ONCE = 8;
const HEAD_BYTES = 4096;

/** The only way that a part is recorded as stored, or a file given its name. It takes no tool's word for either. */
export class Verifier implements Publisher {
  private readonly reading = pLimit(READS_AT_ONCE);

  constructor(
    private readonly route: Route,
    private readonly journal: Journal,
    readonly byChecksum: boolean,
  ) {}

  begin(file: FileJob, range: ByteRange | null): Piece {
    this.journal.begun(file, range);
    return { source: file.source, target: this.journal.stagingOf(file), size: file.size, version: file.version, range };
  }

  /** Records a part as stored, once it is on disk. */
  async storeRange(file: FileJob, range: ByteRange): Promise<void> {
    const staged = await this.flushed(this.journal.stagingOf(file));
    if ((staged?.size ?? 0) < endOf(range))
      throw new TransferError('transient', 'a part did not reach the destination');
    this.journal.stored(file, range);
    file.stored += range.length;
  }

  /** Gives a staging file its name, if it is whole and its source has not changed. If not, the error is `changed`. */
  async publish(file: FileJob): Promise<void> {
    const { route, journal } = this;
    const staging = journal.stagingOf(file);
    const [staged, existing, source] = await Promise.all([
      this.flushed(staging),
      route.statDestination(file.destination),
      // A driver without cheap checks compares versions in the transfer itself.
      route.driver.capabilities.cheapChecks ? route.statSource(file.source) : file,
    ]);
    if (source.size !== file.size || source.version !== file.version)
      throw unsound('the source changed while it was being copied');
    if (!staged) throw unsound('nothing reached the destination');
    file.size ??= staged.size;
    file.checkSize(file.size);
    if (staged.size !== file.size) throw unsound(`${staged.size} of ${file.size} bytes arrived`);
    if (existing && existing.kind !== 'file') {
      throw new TransferError('permanent', `${displayed(file.destination)} exists, and is not a regular file`);
    }
    if (this.byChecksum) {
      if (!(await this.matchesSource(file, staging, null)))
        throw unsound('the checksums of source and destination differ');
    } else if (file.uncut && (await this.hasLostItsHead(file, staging))) {
      throw unsound('the first part is no longer at the destination');
    }

    await route
      .atDestination((destination) => destination.rename(staging, file.destination, existing?.mode))
      .catch((error) => {
        throw asTransferError(error).kind === 'missing' ? unsound('the staging file has gone') : error;
      });
    const named = await route.statDestination(file.destination);
    if (named?.size !== file.size) throw unsound('the file is not there under its name');
    journal.done(file, named);
    if (file.demand) file.demand.copyVersion = named.version;
  }

  /** Whether a piece whose fate is unknown did arrive. Its size proves nothing: parallel streams leave holes. */
  async hasArrived(file: FileJob, range: ByteRange | null): Promise<boolean> {
    if (!this.route.driver.capabilities.cheapChecks || file.size === null) return false;
    try {
      const staging = this.journal.stagingOf(file);
      const { size } = await this.route.storage.stat(staging);
      const longEnough = range ? (size ?? 0) >= endOf(range) : size === file.size;
      // With a stated length, a driver knows how long to wait for the checksum.
      const part = range ?? (file.size > 0 ? { offset: 0, length: file.size } : null);
      return longEnough && (await this.matchesSource(file, staging, part));
    } catch {
      return false;
    }
  }

  matchesSource(file: FileJob, copy: string, range: ByteRange | null): Promise<boolean> {
    return this.reading(async () => {
      const [theirs, ours] = await Promise.all([
        this.route.atSource((source) => source.checksum(file.source, range ?? undefined)),
        this.route.atDestination((destination) => destination.checksum(copy, range ?? undefined)),
      ]);
      return theirs === ours;
    });
  }

  /** Throws away what has been staged for a file. */
  async discard(file: FileJob): Promise<void> {
    this.journal.reset(file);
    file.startOver();
    await this.route.atDestination((destination) => destination.remove(this.journal.stagingOf(file)));
  }

  /** Forces a file to disk, and describes it. Null when it is not there. */
  private async flushed(url: string): Promise<Stat | null> {
    await this.reading(() => this.route.storage.flush(url)).catch((error) => {
      if (asTransferError(error).kind !== 'missing') throw error;
    });
    return this.route.statDestination(url);
  }

  /** Had the staging file been removed midway, later parts would have remade it at full size, with a hole in front. */
  private async hasLostItsHead(file: FileJob, staging: string): Promise<boolean> {
    try {
      return !(await this.matchesSource(file, staging, { offset: 0, length: Math.min(HEAD_BYTES, file.expectedSize) }));
    } catch (error) {
      if (asTransferError(error).kind === 'unsupported') return false;
      throw error;
    }
  }
}

const unsound = (why: string): TransferError => new TransferError('changed', why);
