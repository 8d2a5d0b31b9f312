import type { Model } from '../../online/forecast/predictor.js';
import { type Random, seededRandom } from '../../online/replay/random.js';

const BURN_IN = 300;

/** A series from the model, with normal noise. It shares no code with the predictors that it checks. */
export function simulate(model: Partial<Model>, length: number, seed: number): Float64Array {
  const { ar = [], ma = [], d = 0, mean = 0, variance = 1 } = model;
  const random = seededRandom(seed);
  const white = Float64Array.from({ length: BURN_IN + length }, () => normal(random) * Math.sqrt(variance));
  const noise = Number.isInteger(d) ? white : fractionalNoise(white, d);
  const values = new Float64Array(noise.length);
  const past = (series: Float64Array, weights: number[], t: number) =>
    weights.reduce((sum, weight, lag) => sum + weight * (series[t - 1 - lag] ?? 0), 0);
  noise.forEach((shock, t) => {
    values[t] = shock + past(noise, ma, t) + past(values, ar, t);
  });
  for (let done = 1; done <= d; done++) {
    for (let t = 1; t < values.length; t++) values[t] = (values[t] ?? 0) + (values[t - 1] ?? 0);
  }
  return values.slice(BURN_IN).map((value) => value + mean);
}

export function withGaps(values: Float64Array, share: number, seed: number): Float64Array {
  const random = seededRandom(seed + 1_000_000);
  return values.map((value) => (random() < share ? NaN : value));
}

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Exact, by Hosking's method: each value is drawn given all those before it. */
function fractionalNoise(white: Float64Array, d: number): Float64Array {
  const values = new Float64Array(white.length);
  const weights = new Float64Array(white.length);
  const partialAt = (lag: number) => d / (lag - d);
  let variance = 1;
  for (let lag = 1; lag < 100_000; lag++) variance /= 1 - partialAt(lag) ** 2;
  for (let t = 0; t < white.length; t++) {
    let expected = 0;
    for (let lag = 0; lag < t; lag++) expected += (weights[lag] ?? 0) * (values[t - 1 - lag] ?? 0);
    values[t] = expected + Math.sqrt(variance) * (white[t] ?? 0);
    const partial = partialAt(t + 1);
    const before = weights.slice(0, t);
    for (let lag = 0; lag < t; lag++) weights[lag] = (before[lag] ?? 0) - partial * (before[t - 1 - lag] ?? 0);
    weights[t] = partial;
    variance *= 1 - partial ** 2;
  }
  return values;
}
