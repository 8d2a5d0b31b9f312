import type { FileTransfer } from '../file-transfer.js';
import type { Line } from '../input/lines.js';
import type { TransferRecord } from '../record.js';
import type { GivenEnds } from './endpoints.js';

/** One kind of log. To add one, write its reader and list it in detect.ts. */
export interface LogFormat {
  /** What such a file looks like, for the message about a file that fits no format. */
  description: string;
  /** Gives a reader if the log is in this format. */
  detect(log: OpenedLog): Reader | null;
}

export interface OpenedLog extends GivenEnds {
  /** What messages call it. */
  file: string;
  /** Its first lines. */
  head: readonly Line[];
  /** Whether those lines hold a JSON key of this name, at any depth. */
  hasKey(name: string): boolean;
  warn(message: string): void;
}

/** Takes all of a file's lines, and so may make one record out of many. */
export type Reader = (lines: AsyncIterable<Line[]>) => AsyncIterable<LogChunk>;

export interface LogChunk {
  /** From logs of whole transfers. */
  records: TransferRecord[];
  /** From logs with an entry for each file, in the log's order. */
  files: FileTransfer[];
  rejections: Rejection[];
  /** Sound entries with nothing to learn from: failed transfers, listings and other events. */
  skipped: number;
  /** So far each entry has stood on its own lines and needed no other, so the log could be read from any of them on. */
  resumable?: boolean;
  /** The last of `records` may change as the log grows: its line has no ending, or its run may not be over. */
  unfinished?: boolean;
}

export interface Rejection {
  file: string;
  line: number;
  reason: string;
}
