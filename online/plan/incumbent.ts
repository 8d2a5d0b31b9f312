import type { Schedule } from './problem.js';

/** A bound this close to a makespan differs from it by rounding alone. */
const ROUNDING = 1e-9;

/** The best schedule and the best lower bound so far. Every stage starts from these, and tries to move one of them. */
export class Incumbent {
  /** A gap of this share of the bound is not worth more time. */
  tolerance = 0;

  constructor(
    public schedule: Schedule,
    public bound: number,
  ) {}

  get makespan(): number {
    return this.schedule.makespan;
  }

  /** What a schedule must stay under to count as better. */
  get ceiling(): number {
    return this.makespan * (1 - ROUNDING);
  }

  get gap(): number {
    return this.makespan - this.bound;
  }

  get isOptimal(): boolean {
    return this.bound >= this.ceiling;
  }

  get isGoodEnough(): boolean {
    return this.isOptimal || this.gap <= this.tolerance * this.bound;
  }

  offer(schedule: Schedule | undefined): void {
    if (schedule && schedule.makespan < this.makespan) this.schedule = schedule;
  }

  raise(bound: number): void {
    if (bound > this.bound) this.bound = bound;
  }
}
