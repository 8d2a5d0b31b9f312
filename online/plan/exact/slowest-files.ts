import type { Deadline } from '../deadline.js';
import { greedy } from '../greedy.js';
import { Incumbent } from '../incumbent.js';
import type { Problem } from '../problem.js';
import type { Limits } from '../routing/limits.js';
import { fastestRoutes } from '../routing/route-tree.js';
import { exactSearch } from './exact-search.js';

const MOST_SEARCHED = 16;

/** No plan for all the files ends before the best one for some of them, and the slowest files tell the most. */
export class SlowestFiles {
  private readonly ranks: number[] = [];
  private solved = 0;

  constructor(private readonly problem: Problem) {
    const fastest = fastestRoutes(problem);
    const slowestFirst = problem.files
      .map(({ bytes, sources }, index) => ({ index, seconds: bytes * fastest.costFrom(fastest.cheapestOf(sources)) }))
      .sort((a, b) => b.seconds - a.seconds);
    this.ranks = problem.files.map(() => 0);
    for (const [rank, { index }] of slowestFirst.entries()) this.ranks[index] = rank;
  }

  only(count: number): Problem {
    return { ...this.problem, files: this.problem.files.filter((_, index) => (this.ranks[index] ?? 0) < count) };
  }

  /** Solves for one file more each time, from where the last call left off. With all of them, `best` is optimal. */
  search(limits: Limits, best: Incumbent, deadline: Deadline): void {
    const all = this.problem.files.length;
    for (; this.solved < Math.min(all, MOST_SEARCHED) && !best.isOptimal && !deadline.hasPassed; this.solved++) {
      const some = this.only(this.solved + 1);
      const theirs = some.files.length === all ? best : new Incumbent(greedy(some).schedule, best.bound);
      if (!theirs.isOptimal) exactSearch(some, limits, theirs, deadline);
      best.raise(theirs.bound);
      if (!theirs.isOptimal) return;
    }
  }
}
