import { bandOf, type Prediction } from '../predictor.js';
import { RecentValues } from '../recent-values.js';

/** An error is the value less its prediction. */
export interface LeadErrors {
  lead: number;
  count: number;
  min: number;
  /** Of the latest 1,000 errors. The other figures are of all. */
  median: number;
  max: number;
  mean: number;
  meanAbsolute: number;
  meanSquared: number;
  /** What the predictor said that `meanSquared` would be. */
  expectedSquared: number;
  /** The share of values inside their 95% bands. */
  coverage: number;
}

const RECENT_ERRORS = 1000;

export class LeadTally {
  count = 0;
  readonly recent = new RecentValues(RECENT_ERRORS);
  private min = Infinity;
  private max = -Infinity;
  private sum = 0;
  private absolute = 0;
  private squares = 0;
  private variances = 0;
  private covered = 0;

  constructor(private readonly lead: number) {}

  add(value: number, prediction: Prediction): void {
    const error = value - prediction.value;
    const { low, high } = bandOf(prediction);
    this.count++;
    this.recent.push(error);
    this.min = Math.min(this.min, error);
    this.max = Math.max(this.max, error);
    this.sum += error;
    this.absolute += Math.abs(error);
    this.squares += error * error;
    this.variances += prediction.variance;
    if (value >= low && value <= high) this.covered++;
  }

  errors(): LeadErrors {
    const { lead, count, min, max } = this;
    return {
      lead,
      count,
      min,
      median: quantileOfSorted(this.recent.toArray().sort(), 0.5),
      max,
      mean: this.sum / count,
      meanAbsolute: this.absolute / count,
      meanSquared: this.squares / count,
      expectedSquared: this.variances / count,
      coverage: this.covered / count,
    };
  }
}

/** Interpolates between neighbours, as R and NumPy do by default. */
export function quantileOfSorted(sorted: Float64Array, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)] ?? NaN;
  return below + (position % 1) * ((sorted[Math.ceil(position)] ?? NaN) - below);
}
