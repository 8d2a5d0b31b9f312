import type { Sample } from '../draft-cluster.js';
import { sumOf, total } from '../statistics.js';
import { combined, type KnotStatistics, knotStatistics } from '../surface/knot-statistics.js';

/** All that the fit of a surface needs of its samples, in log throughput. */
export interface Tally {
  achieved: KnotStatistics;
  /** With each sample's load taken out. */
  unloaded: KnotStatistics;
}

export const tallyOf = (samples: Sample[], knots: number): Tally => ({
  achieved: knotStatistics(knots, samples, ({ logMbps }) => logMbps, weightOf),
  unloaded: knotStatistics(knots, samples, ({ logMbps, load }) => logMbps + load, weightOf),
});

/** Several tallies as one, each with its weights scaled. */
export function sumOfTallies(tallies: Tally[], scales?: number[]): Tally {
  const sum = (part: keyof Tally) =>
    combined(
      tallies.map((tally) => tally[part]),
      scales,
    );
  return { achieved: sum('achieved'), unloaded: sum('unloaded') };
}

export const recordsIn = ({ achieved }: Tally): number => total(achieved.counts);

/** The mean load that the samples met. */
export const usualLoadOf = (tallies: Tally[]): number =>
  sumOf(tallies, ({ achieved, unloaded }) => total(unloaded.sums) - total(achieved.sums)) / sumOf(tallies, recordsIn);

const weightOf = ({ weight }: Sample): number => weight;
