import type { Setting, TransferRecord } from '../../../logs/record.js';
import type { FileJob } from '../file-job.js';
import type { Journal } from '../journal/journal.js';
import type { Publisher } from '../publisher.js';
import type { Route } from '../route.js';

/** What a flow needs from the copy around it. */
export interface FlowContext {
  route: Route;
  journal: Journal;
  publisher: Publisher;
  stallSeconds: number;
  rttSeconds: number;
  announce(setting: Setting, reason: string): void;
  record(sample: Sample): void;
  warn(message: string): void;
  onFileDone(file: FileJob): void;
}

/** The part of a record that a flow knows. */
export type Sample = Setting & Pick<TransferRecord, 'start' | 'files' | 'bytes' | 'durationSeconds' | 'throughputMbps'>;
