import type { ByteRange, Piece } from '../drivers/driver.js';
import type { FileJob } from './file-job.js';

/** How moved bytes become a finished file: by the loop's own checks (Verifier), or on a service's word (Receipts). */
export interface Publisher {
  /** Notes that a piece is about to move, and says where to. */
  begin(file: FileJob, range: ByteRange | null): Piece;
  /** Notes that a service is about to be given these files. */
  handOver?(files: readonly FileJob[], ticket: string): void;
  storeRange(file: FileJob, range: ByteRange): Promise<void>;
  publish(file: FileJob): Promise<void>;
  /** Whether a piece whose fate is unknown did arrive. */
  hasArrived(file: FileJob, range: ByteRange | null): Promise<boolean>;
  /** Forgets, and clears away, what has been moved of a file. */
  discard(file: FileJob): Promise<void>;
}
