import { join } from 'node:path';
import type { ProcessIdentity } from '../../../logs/process-identity.js';
import type { Interval } from '../../../online/eta/running/time-left.js';
import { journalPath } from '../journal/journal.js';
import type { TracedRoute } from '../trace/trace.js';

export const STATUS_VERSION = 1;
export const STATUS_EXTENSION = '.status.json';

/** What other processes may know of a copy that is not yet whole. It names endpoints, and no file. */
export interface Status {
  version: typeof STATUS_VERSION;
  /** When it was written, in milliseconds since 1970. */
  at: number;
  /** Null once the copy has stopped of its own accord. */
  process: ProcessIdentity | null;
  routes: TracedRoute[];
  filesLeft: number;
  bytesLeft: number;
  /** Of work, from then. Null if the copy has no rate to go by. */
  left: Interval | null;
  isPaused: boolean;
  stalledSeconds: number;
}

export const statusFolder = (home: string): string => join(home, 'copies');

export const statusPath = (home: string, command: readonly string[]): string =>
  journalPath(home, command).replace(/\.jsonl$/, STATUS_EXTENSION);
