/** One file, or one range of it, as a log with a line per file tells it. Null means unknown, never zero. */
export interface FileTransfer {
  /** Milliseconds since the epoch, with any finer part as a fraction. */
  start: number;
  end: number;
  /** When it was asked for, in a log that tells. The time from then to `start` was spent in queues. */
  queuedAt?: number | null;
  /** Null where the log does not name that end. */
  source: string | null;
  destination: string | null;
  /** Which end wrote the line, or null for a third party such as FTS3. */
  loggedBy: 'source' | 'destination' | null;
  tool: string | null;
  /** The file's path as logged. It tells files apart, and is never stored. */
  name: string | null;
  /** The job, task or rule that the file was part of. */
  job: string | null;
  /** Who moved it. It tells transfers apart, and is never stored. */
  user: string | null;
  bytes: number;
  p: number | null;
  bufferBytes: number | null;
}
