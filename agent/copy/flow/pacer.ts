import type { Setting } from '../../../logs/record.js';
import type { FileJob } from '../file-job.js';
import type { Caps } from '../settings.js';
import type { BatchRun } from './batch-run.js';
import type { Reading } from './gauge.js';

/** How a flow stands at one moment. */
export interface Pace {
  at: number;
  /** The setting that should be running. */
  wanted: Setting;
  sampling: boolean;
  /** The best guess at the present rate. */
  bytesPerSecond: number;
  /** That of the other size classes, as far as it counts for this one. */
  siblingsBytesPerSecond: number;
  /** Not yet handed out. */
  queuedBytes: number;
  queuedFiles: number;
  /** What all of the flow's batches together may use. */
  caps: Caps;
  /** False while other size classes have work, which will keep the link busy after this one's end. */
  isLast: boolean;
}

/** A batch to start. */
export interface Order {
  setting: Setting;
  bytes: number;
  /** Whether to cut even small files, to keep to `bytes`. */
  isExact?: boolean;
  /** In place of `bytes`: this many whole files. */
  files?: number;
  /** Files to pass over, since another batch is at work on them. */
  avoid?: ReadonlySet<FileJob>;
}

/** Times and sizes a flow's batches. How depends on its driver. */
export interface Pacer {
  /** How long a batch takes to move its first byte. */
  readonly startSeconds: number;
  /** How long after a change, or a batch's first byte, the rate is that of the new setting. */
  readonly settleSeconds: number;
  /** True while a batch has yet to move its first byte. */
  readonly isStarting: boolean;
  /** How long a reading takes. */
  windowSeconds(sampling: boolean): number;
  /** For a pacer whose batches cannot be measured by their arrivals. */
  read?(): Reading | null;
  next(pace: Pace): Order | null;
  /** The depth of pipelining for a batch of this many files, if it may differ from the setting's. */
  depthFor?(setting: Setting, files: number, isOnlyBatch: boolean): number;
  started(run: BatchRun): void;
  /** The setting that the batches add up to, as of `next`: null if they are unlike, and `idle` if channels lack work. */
  running(pace: Pace): Setting | null | 'idle';
}
