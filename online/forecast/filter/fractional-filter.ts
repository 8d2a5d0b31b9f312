import { MAX_STEPS } from '../limits.js';
import type { Filter, Model, Prediction } from '../predictor.js';
import { LongMemory } from './long-memory.js';
import { advance, coast, errorVariances, impulseResponse, type StateSpace, stateSpaceOf } from './state-space.js';

/** Predicts for ARFIMA. A missing value is replaced by its prediction, and lengthens each lead until one is seen. */
export class FractionalFilter implements Filter {
  private readonly space: StateSpace;
  private readonly state: Float64Array;
  private readonly memory: LongMemory;
  private readonly memoryAhead: LongMemory;
  private variances: Float64Array = new Float64Array(0);
  private gap = 0;

  constructor(readonly model: Model) {
    this.space = stateSpaceOf(model.ar, model.ma, 0);
    this.state = new Float64Array(this.space.size + 1);
    this.memory = new LongMemory(model.d);
    this.memoryAhead = new LongMemory(model.d);
  }

  step(value: number): void {
    const { eta, theta } = this.space;
    if (Number.isNaN(value)) {
      this.memory.integrate(coast(this.state, eta));
      this.gap = Math.min(this.gap + 1, MAX_STEPS);
    } else {
      advance(this.state, eta, theta, value - this.model.mean - this.memory.carried);
      this.memory.push(value - this.model.mean);
      this.gap = 0;
    }
  }

  predict(steps: number): Prediction[] {
    if (this.variances.length < this.gap + steps) this.tabulateVariances(2 * this.gap + steps);
    const state = this.state.slice();
    const predictions: Prediction[] = [];
    this.memoryAhead.copyFrom(this.memory);
    for (let lead = 0; lead < steps; lead++) {
      const value = this.model.mean + this.memoryAhead.integrate(coast(state, this.space.eta));
      predictions.push({ value, variance: this.model.variance * (this.variances[this.gap + lead] ?? 0) });
    }
    return predictions;
  }

  private tabulateVariances(leads: number): void {
    const memory = new LongMemory(this.model.d);
    this.variances = errorVariances(impulseResponse(this.space, leads).map((weight) => memory.integrate(weight)));
  }
}
