import type { Piece } from '../../drivers/driver.js';
import { TransferError } from '../../drivers/transfer-error.js';
import type { FileJob } from '../file-job.js';
import { type Journal, sealOf } from '../journal/journal.js';
import type { Publisher } from '../publisher.js';

/** The Publisher for a service, which checks and names files itself. What is left to do is to keep the journal. */
export class Receipts implements Publisher {
  constructor(
    private readonly journal: Journal,
    private readonly byChecksum: boolean,
  ) {}

  begin({ source, destination, size, version, declared, ticket }: FileJob): Piece {
    return { source, target: destination, size, version, range: null, declared, ticket };
  }

  /** Throws unless the ticket is on disk, since work that no later run can find would be done twice. */
  handOver(files: readonly FileJob[], ticket: string): void {
    for (const file of files) this.journal.handed(file, ticket, sealOf(file, termsOf(file, this.byChecksum)));
    if (!this.journal.write({ durably: true })) throw new TransferError('fatal', 'cannot write the copy journal');
    for (const file of files) file.ticket = ticket;
  }

  /** Whether an earlier run asked for this file as it is now, and for no weaker a check. */
  accepts(file: FileJob, seal: number): boolean {
    return [true, this.byChecksum].some((byChecksum) => sealOf(file, termsOf(file, byChecksum)) === seal);
  }

  async publish(file: FileJob): Promise<void> {
    this.journal.done(file, termsOf(file, this.byChecksum));
  }

  async storeRange(): Promise<void> {
    throw new TransferError('unsupported', 'a service moves only whole files');
  }

  /** Only the service knows, and the file's ticket is kept to ask it. */
  async hasArrived(): Promise<boolean> {
    return false;
  }

  async discard(file: FileJob): Promise<void> {
    this.journal.reset(file);
    file.startOver();
  }
}

/** What was asked of the service. It stands in a seal for the copy, which cannot be looked at. */
const termsOf = ({ size, version, declared }: FileJob, byChecksum: boolean) => ({
  // Without a version the source was not looked at, and the next run will not know its size.
  size: version === null ? (declared?.size ?? null) : size,
  version: JSON.stringify([declared?.checksum ?? null, byChecksum]),
});
