import { endOf, type Request, type Rule } from '../../../logs/rules/rule.js';
import { AXES } from './features.js';

/** For each axis: how far log time may be off, for each unit of its logarithm beyond what the rules have shown. */
const DOUBT_BEYOND = [0.4, 0.3, 0.15, 0.2, 0.05];
/** The load is a new one after about this long, and differs from the last by at least this much. */
const LOAD_LASTS_MS = 6 * 3_600_000;
const LEAST_LOAD_CHANGE = 0.1;
const MEMORY = 200;

/** What past errors cannot show: the doubt about a rule unlike any before, or after an unusually long silence. */
export class Novelty {
  private readonly ranges = AXES.map(() => ({ low: Number.POSITIVE_INFINITY, high: 0 }));
  private count = 0;
  private lastEnd: number | null = null;
  private usualSilence = 0;
  private meanLevel = 0;
  private levelVariance = 0;

  learn(rule: Rule, level: number): void {
    this.ranges.forEach((range, axis) => {
      const value = AXES[axis]?.of(rule.request) ?? null;
      if (value === null) return;
      range.low = Math.min(range.low, value);
      range.high = Math.max(range.high, value);
    });
    const share = 1 / Math.min(++this.count, MEMORY);
    this.usualSilence += (this.silenceBefore(rule.request) - this.usualSilence) * share;
    this.meanLevel += (level - this.meanLevel) * share;
    this.levelVariance += ((level - this.meanLevel) ** 2 - this.levelVariance) * share;
    this.lastEnd = rule.dated ? endOf(rule) : null;
  }

  /** A standard deviation of log time, as is the next. */
  ofShape(request: Request): number {
    const doubts = this.ranges.map(({ low, high }, axis) => {
      const value = AXES[axis]?.of(request) ?? null;
      if (value === null || high === 0) return 0;
      return Math.log(Math.max(1, low / value, value / high)) * (DOUBT_BEYOND[axis] ?? 0);
    });
    return Math.hypot(...doubts);
  }

  ofAge(request: Request): number {
    const unusual = Math.max(0, this.silenceBefore(request) - 2 * this.usualSilence);
    return Math.sqrt((this.levelVariance + LEAST_LOAD_CHANGE ** 2) * -Math.expm1(-unusual / LOAD_LASTS_MS));
  }

  private silenceBefore({ createdAt }: Request): number {
    return Math.max(0, createdAt - (this.lastEnd ?? createdAt));
  }
}
