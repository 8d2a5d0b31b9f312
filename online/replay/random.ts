import { XSadd } from 'ml-xsadd';

/** Uniform in [0, 1). */
export type Random = () => number;

export const seededRandom = (seed: number): Random => new XSadd(seed).random;

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
