import type { Setting, TransferRecord } from '../../../logs/record.js';

export const TRACE_VERSION = 1;

/** What bounds a trace, however long its copy runs, and how many traces a home keeps. */
export const MOST = { marks: 400, decisions: 200, reasonLength: 400, routes: 10, traces: 50 };

export type TracedRoute = Pick<TransferRecord, 'source' | 'destination' | 'tool'>;

/** How one copy went. Like a record, it names endpoints, and no user, file or URL. */
export interface Trace {
  version: typeof TRACE_VERSION;
  /** The time and a random part. It names the file, so ids sort by age. */
  id: string;
  /** Milliseconds since the epoch. */
  start: number;
  routes: TracedRoute[];
  /** A long copy is saved as it goes, and stays unfinished if it is killed. */
  outcome: 'done' | 'failed' | 'interrupted' | 'unfinished';
  seconds: number;
  files: number;
  bytes: number;
  failed: number;
  /** The running total of what has arrived. */
  marks: [atSeconds: number, bytes: number][];
  /** The first and the latest. Those between are only counted. */
  decisions: (Setting & { atSeconds: number; reason: string })[];
  omittedDecisions: number;
}
