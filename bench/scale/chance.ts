import { seededRandom } from '../../online/replay/random.js';

export type Chance = ReturnType<typeof chanceOf>;

/** Seeded draws of the kinds that the generator needs. */
export function chanceOf(seed: number) {
  const uniform = seededRandom(seed);
  return {
    uniform,
    /** Evenly spread on a logarithmic scale. */
    between: (low: number, high: number) => low * (high / low) ** uniform(),
    /** A factor whose logarithm is Gaussian. */
    factor: (deviation: number) =>
      Math.exp(deviation * Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform())),
    oneOf: <T>(choices: readonly T[]) => choices[Math.floor(uniform() * choices.length)] as T,
  };
}
