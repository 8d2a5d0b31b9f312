import type { Filter, Model, Prediction } from '../predictor.js';
import { zeros } from '../zeros.js';
import { advance, coast, errorVariances, impulseResponse, type StateSpace } from './state-space.js';
import { Uncertainty } from './uncertainty.js';

/** Predicts for every model with a whole d, exactly, across gaps too. */
export class KalmanFilter implements Filter {
  private readonly state: Float64Array;
  private ahead = zeros(0);
  private settledVariances: Float64Array = zeros(0);

  private constructor(
    readonly model: Model,
    private readonly space: StateSpace,
    private readonly level: number,
    private readonly uncertainty: Uncertainty,
  ) {
    this.state = zeros(space.size + 1);
  }

  /** A filter that has seen the values. With no covariance to start from, earlier ones are taken to be at `level`. */
  static after(values: Float64Array, model: Model, space: StateSpace, level: number, covariance?: () => Float64Array) {
    // With no MA terms, a full run of values fixes the state, whatever came before it.
    const run = model.ma.length === 0 ? lastFullRun(values, space.size) : null;
    const filter = new KalmanFilter(
      model,
      space,
      level,
      new Uncertainty(space, run === null ? covariance?.() : undefined),
    );
    for (let t = run ?? 0; t < values.length; t++) filter.step(values[t] ?? NaN);
    return filter;
  }

  step(value: number): void {
    if (Number.isNaN(value)) {
      this.uncertainty.miss();
      coast(this.state, this.space.eta);
    } else {
      this.uncertainty.observe();
      advance(this.state, this.space.eta, this.uncertainty.gain, value - this.level);
    }
  }

  predict(steps: number): Prediction[] {
    const variances = this.variances(steps);
    const predictions: Prediction[] = [];
    if (this.ahead.length < steps) this.ahead = zeros(steps);
    const { ahead, state } = this;
    const { size, eta } = this.space;
    for (let lead = 0; lead < steps; lead++) {
      // The state holds what known values add; the rest comes from the predictions before this one.
      let value = lead < size ? (state[lead] ?? 0) : 0;
      for (let lag = Math.min(lead, size); lag > 0; lag--) value += (eta[lag - 1] ?? 0) * (ahead[lead - lag] ?? 0);
      ahead[lead] = value;
      predictions.push({ value: this.level + value, variance: this.model.variance * (variances[lead] ?? 0) });
    }
    return predictions;
  }

  private variances(steps: number): Float64Array {
    if (this.uncertainty.settled) {
      if (this.settledVariances.length < steps)
        this.settledVariances = errorVariances(impulseResponse(this.space, steps));
      return this.settledVariances;
    }
    const variances = zeros(steps).fill(this.uncertainty.variance);
    if (steps === 1) return variances;
    const future = this.uncertainty.copy();
    for (let lead = 1; lead < steps; lead++) {
      future.miss();
      variances[lead] = Math.max(1, future.variance);
    }
    return variances;
  }
}

/** Where the latest `length` values in a row begin. */
function lastFullRun(values: Float64Array, length: number): number | null {
  let run = 0;
  for (let t = values.length - 1; t >= 0; t--) {
    run = Number.isNaN(values[t]) ? 0 : run + 1;
    if (run === length) return t;
  }
  return null;
}
