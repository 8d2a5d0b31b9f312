import type { FileJob } from './file-job.js';
import type { Flow } from './flow/flow.js';
import type { Journal } from './journal/journal.js';
import type { Pair } from './plan/plan.js';
import type { Route } from './route.js';

/** Runs a copy as one step of something larger, such as a plan: it names the files, and watches them move. */
export interface Overseer {
  pairs: AsyncIterable<Pair>;
  /** What makes two runs the same copy. */
  command: string[];
  /** What earlier runs did has been taken over, and nothing has moved yet. */
  onStart(route: Route, journal: Journal, flows: readonly Flow[]): void;
  /** For each file that takes its name after that. */
  onFileDone(file: FileJob): void;
}
