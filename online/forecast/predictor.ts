/** φ(B) (1 − B)^d (z − mean) = θ(B) a, where φ(B) = 1 − ar₁B − … and, as in R, θ(B) = 1 + ma₁B + … */
export interface Model {
  ar: number[];
  ma: number[];
  d: number;
  mean: number;
  /** Of the noise `a`, which is the error of a prediction one step ahead. */
  variance: number;
}

export interface Prediction {
  value: number;
  /** Of its error. */
  variance: number;
}

/** A fitted model that has seen a series up to now. */
export interface Predictor {
  /** The spec in use, such as `AR(16)`. For `auto`, the one chosen. */
  readonly name: string;
  readonly model: Model;
  /** False if the search for the coefficients stopped at its limit of work. */
  readonly converged: boolean;
  /** Takes the next value, or NaN for a missing one. */
  step(value: number): void;
  /** The next values, nearest first. */
  predict(steps: number): Prediction[];
}

/** A predictor's mathematics, which trusts its input. */
export type Filter = Pick<Predictor, 'model' | 'step' | 'predict'>;

export interface Fitted {
  filter: Filter;
  converged: boolean;
}

const DEVIATIONS_FOR_95_PERCENT = 1.959964;

/** Holds 95% of outcomes, if errors are normal. */
export function bandOf({ value, variance }: Prediction): { low: number; high: number } {
  const reach = DEVIATIONS_FOR_95_PERCENT * Math.sqrt(variance);
  return { low: value - reach, high: value + reach };
}
