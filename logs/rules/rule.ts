import type { TransferRecord } from '../record.js';

/** What is known of a rule when it is made. Null means unknown. */
export interface Request extends Omit<TransferRecord, 'start' | 'bytes' | 'durationSeconds' | 'throughputMbps'> {
  /** Milliseconds since the epoch. */
  createdAt: number;
  bytes: number;
}

/** A group of transfers on one path that has finished: a Rucio rule, an FTS3 job, a Globus task, or any other record. */
export interface Rule {
  request: Request;
  /** Its time to complete, from when it was made. */
  seconds: number;
  /** The part of that before its first transfer began. */
  queueSeconds: number;
  /** How it progressed, where the log has a line for each file. */
  marks: Mark[];
  /** The digest of its id. */
  job: number | null;
  /** False where the log gave no time, so that `createdAt` only keeps the order. */
  dated: boolean;
}

/** How much of a rule had finished, so many seconds after it was made. */
export interface Mark {
  seconds: number;
  files: number;
  bytes: number;
}

/**
 * In whole milliseconds, as starts are, so that a rule has ended when the one that followed it at once begins.
 * It is always after the rule's own making.
 */
export const endOf = ({ request, seconds }: Rule): number =>
  request.createdAt + Math.max(1, Math.floor(seconds * 1000));

/** Each tool on each path has a history of its own. */
export const laneOf = ({ source, destination, tool }: Pick<Request, 'source' | 'destination' | 'tool'>): string =>
  `${source}\n${destination}\n${tool ?? ''}`.toLowerCase();

export const byEnd = (a: Rule, b: Rule): number => endOf(a) - endOf(b);
