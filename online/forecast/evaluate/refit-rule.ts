import { InputError } from '../../../logs/input-error.js';
import { checkWhole } from '../limits.js';
import type { Prediction } from '../predictor.js';
import { RecentValues } from '../recent-values.js';

export interface RefitLimits {
  /** For the root mean squared error, in the series' own unit. None by default. */
  maxError?: number;
  /** For the mean squared error, as a multiple of what the model expects of itself. */
  maxRatio?: number;
  /** How many of the latest errors are judged. */
  window?: number;
}

const MAX_WINDOW = 10_000;

/** Asks for a new fit when the latest errors one step ahead pass a limit. */
export class RefitRule {
  private readonly maxError: number;
  private readonly maxRatio: number;
  private readonly window: number;
  private readonly squares: RecentValues;
  private readonly variances: RecentValues;

  constructor({ maxError = Infinity, maxRatio = 2, window = 50 }: RefitLimits = {}) {
    this.maxError = positive('The limit on the error', maxError);
    this.maxRatio = positive('The limit on the ratio of errors', maxRatio);
    this.window = checkWhole('The number of errors to judge', window, 1, MAX_WINDOW);
    this.squares = new RecentValues(window);
    this.variances = new RecentValues(window);
  }

  /** The reason to refit, if any. Having given one, it waits for a full window of the new model's errors. */
  check(value: number, prediction: Prediction): string | null {
    if (Number.isNaN(value)) return null;
    this.squares.push((value - prediction.value) ** 2);
    this.variances.push(prediction.variance);
    if (this.squares.length < this.window) return null;

    const error = Math.sqrt(this.squares.sum() / this.window);
    const expected = Math.sqrt(this.variances.sum() / this.window);
    let complaint: string;
    if (error > this.maxError) complaint = `over the limit of ${this.maxError}`;
    else if (error > Math.sqrt(this.maxRatio) * expected) complaint = `where the model expects ${rounded(expected)}`;
    else return null;
    this.squares.clear();
    this.variances.clear();
    return `the RMS error of the last ${this.window} predictions is ${rounded(error)}, ${complaint}`;
  }
}

const rounded = (value: number): number => Number(value.toPrecision(3));

function positive(what: string, value: number): number {
  if (value > 0) return value;
  throw new InputError(`${what} must be above 0, not ${value}`);
}
