import { zeros } from '../zeros.js';

export interface Objective {
  /** May be Infinity or NaN where it cannot be computed. */
  valueAt(point: Float64Array): number;
  /** Writes the gradient at the point that `valueAt` was last given. */
  gradientAt(point: Float64Array, gradient: Float64Array): void;
  /** Whether the work allowed is used up. */
  readonly exhausted?: boolean;
}

export interface Minimum {
  point: Float64Array;
  value: number;
  converged: boolean;
}

const MOST_ITERATIONS = 500;
const MOST_SHORTENINGS = 20;
const LONGEST_MOVE = 0.5;
const NO_PROGRESS = 1e-12;

/** BFGS with a backtracking line search, for an objective whose curvature is near 1 in each direction. */
export function minimize(objective: Objective, start: Float64Array, flatGradient: number): Minimum {
  const size = start.length;
  const point = zeros(size);
  const trial = zeros(size);
  const gradient = zeros(size);
  const change = zeros(size);
  const move = zeros(size);
  const scratch = zeros(size);
  const inverse = zeros(size * size);
  for (let i = 0; i < size; i++) inverse[i * size + i] = 1;
  point.set(start);
  let value = objective.valueAt(point);
  if (!Number.isFinite(value)) return { point, value: Infinity, converged: false };
  if (!objective.exhausted) objective.gradientAt(point, gradient);

  for (let iteration = 0; iteration < MOST_ITERATIONS && !objective.exhausted; iteration++) {
    if (!(largest(gradient) > flatGradient)) return { point, value, converged: true };
    multiply(inverse, gradient, move);
    const descent = dot(gradient, move);
    let length = Math.min(1, LONGEST_MOVE / largest(move));
    let reached = Infinity;
    for (let tries = 0; tries < MOST_SHORTENINGS; tries++, length *= 0.3) {
      for (let i = 0; i < size; i++) trial[i] = (point[i] ?? 0) - length * (move[i] ?? 0);
      reached = objective.valueAt(trial);
      if (reached <= value - 1e-4 * length * descent) break;
    }
    if (!(reached < value - NO_PROGRESS)) return { point, value, converged: true };

    change.set(gradient);
    objective.gradientAt(trial, gradient);
    for (let i = 0; i < size; i++) {
      change[i] = (gradient[i] ?? 0) - (change[i] ?? 0);
      move[i] = (trial[i] ?? 0) - (point[i] ?? 0);
    }
    learnCurvature(inverse, move, change, scratch);
    point.set(trial);
    value = reached;
  }
  return { point, value, converged: size === 0 };
}

function learnCurvature(inverse: Float64Array, move: Float64Array, change: Float64Array, implied: Float64Array): void {
  const curvature = dot(move, change);
  if (!(curvature > 0)) {
    // The slope steepened along the move, so longer moves are safe.
    for (let i = 0; i < inverse.length; i++) inverse[i] = 2 * (inverse[i] ?? 0);
    return;
  }
  multiply(inverse, change, implied);
  const weight = 1 + dot(change, implied) / curvature;
  for (let i = 0, cell = 0; i < move.length; i++) {
    const ofMove = (weight * (move[i] ?? 0) - (implied[i] ?? 0)) / curvature;
    const ofImplied = (move[i] ?? 0) / curvature;
    for (let j = 0; j < move.length; j++, cell++) {
      inverse[cell] = (inverse[cell] ?? 0) + ofMove * (move[j] ?? 0) - ofImplied * (implied[j] ?? 0);
    }
  }
}

export function multiply(matrix: Float64Array, vector: Float64Array, product: Float64Array): void {
  for (let i = 0, cell = 0; i < vector.length; i++) {
    let sum = 0;
    for (let j = 0; j < vector.length; j++, cell++) sum += (matrix[cell] ?? 0) * (vector[j] ?? 0);
    product[i] = sum;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] ?? 0) * (b[i] ?? 0);
  return sum;
}

function largest(vector: Float64Array): number {
  let most = 0;
  for (let i = 0; i < vector.length; i++) most = Math.max(most, Math.abs(vector[i] ?? 0));
  return most;
}
