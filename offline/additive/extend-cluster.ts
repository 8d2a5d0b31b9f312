import { onAxes, type Sample, samplesOf } from '../draft-cluster.js';
import { fitCluster } from '../fit-cluster.js';
import { likeliestLevels } from '../load/likeliest-levels.js';
import { recordsIn, sumOfTallies, tallyOf, usualLoadOf } from '../load/tally.js';
import type { ClusterState, HistoryState } from '../route/route-state.js';
import type { Observation } from '../route/transfers.js';
import { meanOf, sumOf } from '../statistics.js';
import { wantsKnot } from '../surface/choose-knots.js';
import { gridSize } from '../surface/grid.js';
import { unpack } from '../surface/packing.js';
import { type Fading, fade } from './fading.js';

/** The mean absolute deviation of a Gaussian, in standard deviations. */
const DEVIATION_PER_SPREAD = Math.sqrt(2 / Math.PI);
/** Less new evidence than this cannot move a surface noticeably, so its fit waits for more. */
const SHARE_TO_REFIT = 0.02;

/** New samples for a cluster. Their loads are still to be set. */
export interface Addition {
  samples: Sample[];
  fading: Fading;
  /** How many lie so far from the knots that they would get their own. */
  strays: number;
  /** Σ (achieved − predicted)², and what the cluster's bands expect it to be. */
  squaredMisses: number;
  expectedSquares: number;
}

/** Fades a cluster's tallies, adds each new sample to that of its likeliest level, and fits the surfaces again if that is due. */
export function extendCluster(state: ClusterState, { samples, fading }: Addition): ClusterState {
  const { cluster, switchCost } = state;
  const shapes = cluster.levels.map(({ logMbps, spread }) => ({
    surface: unpack(logMbps),
    deviation: DEVIATION_PER_SPREAD * meanOf(unpack(spread), Number),
  }));
  const path = likeliestLevels(samples, shapes, switchCost);
  const tallies = state.tallies.map((tally, level) => {
    const members = samples.filter((_, index) => path[index] === level);
    return sumOfTallies([tally, tallyOf(members, gridSize(cluster.knots))], [fading.remaining, 1]);
  });
  const records = cluster.records + samples.length;
  const unfitted = state.unfitted + sumOf(samples, ({ weight }) => weight);
  const faded = { ...state, clock: fading.clock };
  return unfitted < SHARE_TO_REFIT * sumOf(tallies, recordsIn)
    ? { ...faded, cluster: { ...cluster, records }, tallies, unfitted }
    : { ...faded, ...fitCluster(cluster, tallies, records), unfitted: 0 };
}

/** Measures new observations against what a cluster has learnt. */
export function additionTo(
  { cluster, tallies, clock }: ClusterState,
  members: Observation[],
  { capacityMbps, contentionCost }: HistoryState,
): Addition {
  const observations = onAxes(members, cluster.ppKnown);
  const fading = fade(
    observations.map(({ day }) => day),
    clock,
  );
  const samples = samplesOf(cluster, observations, fading.weights, capacityMbps);
  const [means, spreads, doubts] = [
    unpack(cluster.overall.logMbps),
    unpack(cluster.overall.spread),
    unpack(cluster.doubt),
  ];
  const missOf = ({ knot, logMbps }: Sample) => (means[knot] ?? 0) - logMbps;
  const usualLoad = usualLoadOf(tallies);
  for (const sample of samples) {
    sample.logMbps += contentionCost * sample.contention;
    sample.shortfall = missOf(sample) + usualLoad;
  }
  return {
    samples,
    fading,
    strays: observations.filter(({ setting }) => wantsKnot(cluster.knots, setting)).length,
    squaredMisses: sumOf(samples, (sample) => missOf(sample) ** 2),
    expectedSquares: sumOf(samples, ({ knot }) => (spreads[knot] ?? 0) ** 2 + (doubts[knot] ?? 0) ** 2),
  };
}
