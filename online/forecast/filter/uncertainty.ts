import { zeros } from '../zeros.js';
import type { StateSpace } from './state-space.js';

const NEGLIGIBLE = 1e-10;

/**
 * The Kalman filter's covariance, in units of the noise's variance. Once enough values in a row have fixed the state,
 * it is settled: only the next noise is unknown, the gain is θ, and a step costs nothing here.
 */
export class Uncertainty {
  settled: boolean;
  /** For the value last observed. */
  gain: Float64Array;
  /** The covariance less θθ′, upper triangle, in rows as long as θ. */
  private readonly excess: Float64Array;
  private readonly firstRow: Float64Array;

  constructor(
    private readonly space: StateSpace,
    excess?: Float64Array,
  ) {
    this.settled = !excess;
    this.gain = space.theta;
    this.excess = excess ?? zeros(space.theta.length ** 2);
    this.firstRow = zeros(space.theta.length);
  }

  /** Of the next prediction's error. */
  get variance(): number {
    return 1 + (this.excess[0] ?? 0);
  }

  copy(): Uncertainty {
    return new Uncertainty(this.space, this.excess.slice());
  }

  observe(): void {
    const { excess, firstRow } = this;
    const { size, theta } = this.space;
    this.gain = this.settled ? theta : firstRow;
    if (this.settled) return;
    const { variance } = this;
    for (let i = 0; i < size; i++) firstRow[i] = ((excess[i] ?? 0) + (theta[i] ?? 0)) / variance;
    let trace = 0;
    for (let i = 1; i <= size; i++) {
      const row = i * (size + 1);
      const noise = theta[i] ?? 0;
      const learnt = (firstRow[i] ?? 0) * variance;
      for (let j = i; j <= size; j++) {
        excess[row + j - size - 2] = (excess[row + j] ?? 0) + noise * (theta[j] ?? 0) - learnt * (firstRow[j] ?? 0);
      }
      trace += excess[row + i - size - 2] ?? 0;
    }
    // A trace below zero, or no number at all, is rounding that has run away. Starting afresh ends it.
    this.settled = !(trace > NEGLIGIBLE && (excess[0] ?? 0) > -0.5);
    if (this.settled) excess.fill(0);
  }

  miss(): void {
    const { excess, firstRow, variance } = this;
    const { size, eta, theta } = this.space;
    this.settled = false;
    for (let i = 0; i < size; i++) firstRow[i] = (excess[i] ?? 0) + (theta[i] ?? 0);
    for (let i = 1; i <= size; i++) {
      const row = i * (size + 1);
      const noise = theta[i] ?? 0;
      const weight = eta[i - 1] ?? 0;
      const carried = (firstRow[i] ?? 0) + weight * variance;
      for (let j = i; j <= size; j++) {
        const shifted = (excess[row + j] ?? 0) + noise * (theta[j] ?? 0);
        excess[row + j - size - 2] = shifted + weight * (firstRow[j] ?? 0) + carried * (eta[j - 1] ?? 0);
      }
    }
  }
}
