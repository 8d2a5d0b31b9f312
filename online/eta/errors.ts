// An interval is the prediction times exp(quantile × scale). The scale follows the size of the latest errors, and
// the quantiles are those of past errors in units of the scale of their time, so no distribution is assumed.
import { remember } from './model.js';

/** No clock or link repeats a time more closely than this. */
const LEAST_SCALE = 0.005;
/** A scale that was guessed counts as so many errors. */
const PRIOR_ERRORS = 1;
const MOST_ERRORS = 500;
const TAIL = 0.025;
/** The 97.5% point of a Laplace distribution, in mean absolute errors. */
const LAPLACE_POINT = 3;

/** The mean size of recent errors in log time: half from the last dozen or so, and half from the last hundred. */
export class ErrorScale {
  private count = PRIOR_ERRORS;
  private quick: number;
  private slow: number;

  constructor(guess: number) {
    this.quick = this.slow = guess;
  }

  get value(): number {
    return Math.max(LEAST_SCALE, (this.quick + this.slow) / 2);
  }

  add(error: number): void {
    const size = Math.abs(error);
    this.count++;
    this.quick += (size - this.quick) / Math.min(this.count, 12);
    this.slow += (size - this.slow) / Math.min(this.count, 100);
  }
}

/** The 2.5% and 97.5% points of the next error, from past ones. */
export class ErrorQuantiles {
  private readonly inOrder: number[] = [];
  private readonly sorted: number[] = [];

  get count(): number {
    return this.sorted.length;
  }

  add(error: number): void {
    if (this.count === MOST_ERRORS) this.sorted.splice(this.rankOf(this.inOrder[0] as number), 1);
    remember(this.inOrder, error, MOST_ERRORS);
    this.sorted.splice(this.rankOf(error), 0, error);
  }

  /** The next error is as likely to fall in any gap between past ones. With too few for that, the tails are assumed. */
  points(): [low: number, high: number] {
    const { count, sorted } = this;
    const rank = Math.floor((count + 1) * TAIL);
    const assumed = LAPLACE_POINT * (1 + 1 / (count + 2));
    if (rank === 0) return [-assumed, assumed];
    return [Math.min(-0.5, sorted[rank - 1] as number), Math.max(0.5, sorted[count - rank] as number)];
  }

  private rankOf(error: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.sorted[middle] as number) < error) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
