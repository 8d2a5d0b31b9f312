import { advance, coast, type StateSpace } from '../filter/state-space.js';

/** The largest state that `addSettledRun` can hold. */
export const SMALL_STATE = 4;

/** Sums of a filter's errors on the values and on a series of ones. Together they give the best mean. */
export class ErrorSums {
  squares = 0;
  cross = 0;
  squaresOfOnes = 0;
  private readonly state: Float64Array;
  private readonly stateOfOnes: Float64Array;

  constructor(
    private readonly space: StateSpace,
    private readonly withMean: boolean,
  ) {
    this.state = new Float64Array(space.size + 1);
    this.stateOfOnes = new Float64Array(space.size + 1);
  }

  add(value: number, gain: Float64Array, weight: number): void {
    const error = advance(this.state, this.space.eta, gain, value);
    this.squares += weight * error * error;
    if (!this.withMean) return;
    const errorOfOnes = advance(this.stateOfOnes, this.space.eta, gain, 1);
    this.cross += weight * error * errorOfOnes;
    this.squaresOfOnes += weight * errorOfOnes * errorOfOnes;
  }

  miss(): void {
    coast(this.state, this.space.eta);
    if (this.withMean) coast(this.stateOfOnes, this.space.eta);
  }

  /**
   * As `add` for a settled filter, up to the next gap, whose place it gives. Most of a fit's time is spent here, and
   * holding a small state in variables makes it several times faster.
   */
  addSettledRun(values: Float64Array, from: number): number {
    const { eta, theta } = this.space;
    const e0 = at(eta, 0);
    const e1 = at(eta, 1);
    const e2 = at(eta, 2);
    const e3 = at(eta, 3);
    const g1 = at(theta, 1);
    const g2 = at(theta, 2);
    const g3 = at(theta, 3);
    let x0 = at(this.state, 0);
    let x1 = at(this.state, 1);
    let x2 = at(this.state, 2);
    let x3 = at(this.state, 3);
    let u0 = at(this.stateOfOnes, 0);
    let u1 = at(this.stateOfOnes, 1);
    let u2 = at(this.stateOfOnes, 2);
    let u3 = at(this.stateOfOnes, 3);
    let { squares, cross, squaresOfOnes } = this;
    const one = this.withMean ? 1 : 0;
    let t = from;
    for (; t < values.length; t++) {
      const value = values[t] ?? NaN;
      if (Number.isNaN(value)) break;
      const error = value - x0;
      x0 = x1 + e0 * value + g1 * error;
      x1 = x2 + e1 * value + g2 * error;
      x2 = x3 + e2 * value + g3 * error;
      x3 = e3 * value;
      const errorOfOnes = one - u0;
      u0 = u1 + e0 * one + g1 * errorOfOnes;
      u1 = u2 + e1 * one + g2 * errorOfOnes;
      u2 = u3 + e2 * one + g3 * errorOfOnes;
      u3 = e3 * one;
      squares += error * error;
      cross += error * errorOfOnes;
      squaresOfOnes += errorOfOnes * errorOfOnes;
    }
    this.state.set([x0, x1, x2, x3].slice(0, this.space.size));
    this.stateOfOnes.set([u0, u1, u2, u3].slice(0, this.space.size));
    this.squares = squares;
    this.cross = cross;
    this.squaresOfOnes = squaresOfOnes;
    return t;
  }
}

/** Never reads past the end, which would make the compiler box every variable that follows from it. */
const at = (vector: Float64Array, index: number): number => vector[Math.min(index, vector.length - 1)] ?? 0;
