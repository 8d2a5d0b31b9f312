import { clamp, minBy, sumOf } from '../statistics.js';
import { significantSlope } from './slope.js';

/** How much a neighbour counts, relative to the one before it. The one that predicts best is used. */
const DECAYS = [0.3, 0.6, 0.8, 0.9, 0.96];

/**
 * The load during each transfer, from the shortfalls of its neighbours in time. A transfer's own shortfall is left
 * out, or plain noise would pass for load. All zero when the neighbours say nothing about it.
 */
export function loadOverTime(shortfalls: readonly number[]): number[] {
  const estimates = DECAYS.map((decay) => {
    const smoothed = meanOfNeighbours(shortfalls, decay);
    const trust = clamp(significantSlope(smoothed, shortfalls), 0, 1);
    return smoothed.map((value) => trust * value);
  });
  return minBy(estimates, (loads) => sumOf(loads, (load, index) => (load - (shortfalls[index] ?? 0)) ** 2)) ?? [];
}

function meanOfNeighbours(values: readonly number[], decay: number): number[] {
  const before = decayingSums(values, decay);
  const after = decayingSums(values.toReversed(), decay).reverse();
  const weights = decayingSums(
    values.map(() => 1),
    decay,
  );
  return before.map((sum, index) => {
    const weight = (weights[index] ?? 0) + (weights[values.length - 1 - index] ?? 0);
    return weight > 0 ? (sum + (after[index] ?? 0)) / weight : 0;
  });
}

/** At each place, the decayed sum of the values before it. */
function decayingSums(values: readonly number[], decay: number): number[] {
  let sum = 0;
  return values.map((value) => {
    const before = sum;
    sum = decay * sum + value;
    return before;
  });
}
