import { autocovariancesOf, coefficientsOf } from '../estimate/partials.js';
import { impulseResponse, type StateSpace } from './state-space.js';

/** How much less is known of a differenced series' starting level than of its changes. */
const DIFFUSE = 1e6;

/** The state's covariance before any value is seen, laid out as `Uncertainty` keeps it. */
export function startingCovariance(arPartials: Float64Array, { size, theta }: StateSpace, differences: number) {
  const width = size + 1;
  const phi = new Float64Array(width);
  phi.set(coefficientsOf(arPartials));
  const first = covariancesWithValue(arPartials, { size, eta: phi, theta });
  const variance = first[0] ?? 0;

  // The stationary P = T P T′ + θθ′ gives each element from the one below and to its right.
  const excess = new Float64Array(width * width);
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i; j < size; j++) {
      const shifted = (excess[(i + 1) * width + j + 1] ?? 0) + (theta[i + 1] ?? 0) * (theta[j + 1] ?? 0);
      const carried = (first[i + 1] ?? 0) + (phi[i] ?? 0) * variance;
      excess[i * width + j] = shifted + (phi[i] ?? 0) * (first[j + 1] ?? 0) + carried * (phi[j] ?? 0);
    }
  }

  // Each unknown starting value enters the state as a shifted copy of φ(B).
  for (let shift = 0; shift < differences; shift++) {
    const loading = (i: number) => (i === shift ? 1 : -(phi[i - shift - 1] ?? 0));
    for (let i = shift; i < size; i++) {
      for (let j = i; j < size; j++) {
        excess[i * width + j] = (excess[i * width + j] ?? 0) + DIFFUSE * variance * loading(i) * loading(j);
      }
    }
  }
  return excess;
}

/** The first row of the stationary covariance. */
function covariancesWithValue(arPartials: Float64Array, space: StateSpace): Float64Array {
  const { size, eta, theta } = space;
  const terms = theta.findLastIndex((weight) => weight !== 0) + 1;
  const ofAr = autocovariancesOf(arPartials, size + terms);
  const ofArma = theta.map((_, lag) => {
    let sum = 0;
    for (let i = 0; i < terms; i++) {
      for (let j = 0; j < terms; j++) sum += (theta[i] ?? 0) * (theta[j] ?? 0) * (ofAr[Math.abs(lag + i - j)] ?? 0);
    }
    return sum;
  });
  const response = impulseResponse(space, size);
  return theta.map((_, j) => {
    let sum = 0;
    for (let k = j; k < size; k++) {
      sum += (eta[k] ?? 0) * (ofArma[k - j + 1] ?? 0) + (theta[k] ?? 0) * (response[k - j] ?? 0);
    }
    return sum;
  });
}
