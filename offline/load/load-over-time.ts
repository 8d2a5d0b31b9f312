import { clamp, minBy } from '../statistics.js';
import { significantSlope } from './slope.js';

const DECAYS = [0.3, 0.6, 0.8, 0.9, 0.96];

/** How load lasts on a link. */
export interface Persistence {
  /** How much a neighbour counts, relative to the one before it. */
  decay: number;
  /** The share of the neighbours' shortfall that a transfer meets too. Zero when they say nothing about it. */
  trust: number;
}

/**
 * The load during each transfer, from the shortfalls of its neighbours in time. A transfer's own shortfall is left
 * out, or plain noise would pass for load.
 */
export function loadOverTime(shortfalls: Float64Array, { decay, trust }: Persistence): Float64Array {
  const loads = new Float64Array(shortfalls.length);
  const weights = new Float64Array(shortfalls.length);
  for (let index = 0, sum = 0, weight = 0; index < loads.length; index++) {
    loads[index] = sum;
    weights[index] = weight;
    sum = decay * sum + (shortfalls[index] ?? 0);
    weight = decay * weight + 1;
  }
  for (let index = loads.length - 1, sum = 0, weight = 0; index >= 0; index--) {
    const bothSides = (weights[index] ?? 0) + weight;
    loads[index] = bothSides > 0 ? (trust * ((loads[index] ?? 0) + sum)) / bothSides : 0;
    sum = decay * sum + (shortfalls[index] ?? 0);
    weight = decay * weight + 1;
  }
  return loads;
}

/** The persistence with which neighbours best predict each shortfall. */
export function fitPersistence(shortfalls: Float64Array): Persistence {
  const fits = DECAYS.map((decay) => {
    const neighbours = loadOverTime(shortfalls, { decay, trust: 1 });
    const trust = clamp(significantSlope(neighbours, shortfalls), 0, 1);
    let error = 0;
    for (let index = 0; index < shortfalls.length; index++) {
      error += (trust * (neighbours[index] ?? 0) - (shortfalls[index] ?? 0)) ** 2;
    }
    return { persistence: { decay, trust }, error };
  });
  return minBy(fits, ({ error }) => error)?.persistence ?? { decay: 0, trust: 0 };
}
