import { zeros } from '../zeros.js';

/**
 * η(B) z = θ(B) a in Harvey's form, where η(B) = φ(B)(1 − B)^d. The first element of a state is the next prediction.
 * Each vector has one spare zero at its end, which saves the loops a special case.
 */
export interface StateSpace {
  size: number;
  /** The weights of past values: η(B) = 1 − eta₀B − eta₁B² − … */
  eta: Float64Array;
  /** The weights of present and past noise: 1, ma₁, ma₂ … */
  theta: Float64Array;
}

export function stateSpaceOf(ar: readonly number[], ma: readonly number[], differences: number): StateSpace {
  const size = Math.max(ar.length + differences, ma.length + 1);
  const eta = zeros(size + 1);
  eta.set(ar);
  for (let done = 0; done < differences; done++) {
    for (let i = size - 1; i >= 0; i--) eta[i] = (eta[i] ?? 0) - (i > 0 ? (eta[i - 1] ?? 0) : -1);
  }
  const theta = zeros(size + 1);
  theta[0] = 1;
  theta.set(ma, 1);
  return { size, eta, theta };
}

/** Moves a state past a value, and gives the error of its prediction. */
export function advance(state: Float64Array, eta: Float64Array, gain: Float64Array, value: number): number {
  const error = value - (state[0] ?? 0);
  for (let i = 1; i < state.length; i++) {
    state[i - 1] = (state[i] ?? 0) + (eta[i - 1] ?? 0) * value + (gain[i] ?? 0) * error;
  }
  return error;
}

/** Moves a state past a value that is not known, and gives its prediction. */
export function coast(state: Float64Array, eta: Float64Array): number {
  const value = state[0] ?? 0;
  for (let i = 1; i < state.length; i++) state[i - 1] = (state[i] ?? 0) + (eta[i - 1] ?? 0) * value;
  return value;
}

/** How one unit of noise shows in this and later values: the ψ weights. */
export function impulseResponse({ eta, theta }: StateSpace, length: number): Float64Array {
  const state = theta.slice();
  return zeros(length).map(() => coast(state, eta));
}

/** The variance of the error at each lead, for noise of unit variance. */
export function errorVariances(response: Float64Array): Float64Array {
  let sum = 0;
  return response.map((weight) => {
    sum += weight * weight;
    return sum;
  });
}
