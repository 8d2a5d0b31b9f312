import type { ByteRange, Declared, Stat } from '../drivers/driver.js';
import { TransferError } from '../drivers/transfer-error.js';

/** What an overseer demands of a file. A source of any other size fails. */
export interface Demand {
  size: number;
  /** Filled in once the file is whole under its name. */
  copyVersion?: string | null;
}

/** One file of a copy and how far it has come. There can be millions, so its URLs share their folder's string. */
export class FileJob {
  size: number | null = null;
  /** Stands in for an unknown size in planning. */
  roughSize: number | null = null;
  version: string | null = null;
  ranges = false;
  // Declared only, so that the files of other copies are no larger for them.
  declare declared?: Declared;
  declare demand?: Demand;
  /** Set while a service may have the file. */
  declare ticket?: string;

  /** `kept` is a file that an earlier run finished. */
  state: 'pending' | 'done' | 'kept' | 'failed' = 'pending';
  error: string | null = null;
  /** The parts not yet handed to a batch; null while the file is in one piece. */
  uncut: ByteRange[] | null = null;
  /** Bytes known to be in the staging file, and how many of them this run put there. */
  stored = 0;
  moved = 0;
  /** Pieces being moved or checked. */
  busy = 0;
  queued = false;
  /** Failures since a part was last stored, and those that meant starting over, which are never forgiven. */
  failures = 0;
  restarts = 0;

  constructor(
    readonly sourceFolder: string,
    readonly sourceName: string,
    readonly destinationFolder: string,
    readonly destinationName: string,
  ) {}

  get source(): string {
    return this.sourceFolder + this.sourceName;
  }

  get destination(): string {
    return this.destinationFolder + this.destinationName;
  }

  get expectedSize(): number {
    return this.size ?? this.roughSize ?? 0;
  }

  get bytesLeft(): number {
    return this.expectedSize - this.stored;
  }

  describe({ size, version, ranges }: Stat): void {
    this.checkSize(size);
    this.size = size ?? this.demand?.size ?? null;
    this.version = version;
    this.ranges = ranges && size !== null;
  }

  checkSize(size: number | null): void {
    if (this.demand && size !== null && size !== this.demand.size)
      throw new TransferError('permanent', `it has ${size} bytes, where ${this.demand.size} are expected`);
  }

  /** Forgets every byte moved so far. */
  startOver(): void {
    this.uncut = null;
    this.stored = 0;
    this.moved = 0;
  }

  fail(error: string): void {
    this.state = 'failed';
    this.error = error;
  }
}

export const isPending = (file: FileJob): boolean => file.state === 'pending';

export const totalBytesLeft = (files: readonly FileJob[]): number =>
  files.reduce((sum, file) => sum + file.bytesLeft, 0);
