import type { Filter, Model, Prediction } from '../predictor.js';

/** MEAN: the mean and variance of everything seen so far, by Welford's update. */
export class RunningMean implements Filter {
  private count = 0;
  private mean = 0;
  private squares = 0;

  constructor(values: Float64Array) {
    for (const value of values) this.step(value);
  }

  get model(): Model {
    return { ar: [], ma: [], d: 0, mean: this.mean, variance: this.squares / this.count };
  }

  step(value: number): void {
    if (Number.isNaN(value)) return;
    const deviation = value - this.mean;
    this.mean += deviation / ++this.count;
    this.squares += deviation * (value - this.mean);
  }

  predict(steps: number): Prediction[] {
    return Array.from({ length: steps }, () => ({ value: this.mean, variance: this.squares / this.count }));
  }
}
