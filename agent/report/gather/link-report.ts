import { partitionsOf } from '../../../offline/cluster/best-partition.js';
import type { WeightedPoint } from '../../../offline/cluster/calinski-harabasz.js';
import { distinctPoints } from '../../../offline/cluster/group-similar.js';
import { fileBytesOf } from '../../../offline/cluster/hierarchy.js';
import { samplesOf } from '../../../offline/draft-cluster.js';
import { isObservation, type Transfer } from '../../../offline/route/transfers.js';
import { groupBy, meanOf, minBy } from '../../../offline/statistics.js';
import { settingsOf } from '../../../offline/surface/grid.js';
import type { LinkReport, Score } from '../model.js';
import { linkFeaturesOf, type SortedLink } from './sort-transfers.js';

/** As in the analysis. */
const SEED = 1;

export function reportLink({ history, transfers, clusters }: SortedLink): LinkReport {
  const sizes = transfers.filter(isObservation).flatMap(({ record }) => fileBytesOf(record) ?? []);
  const points = distinctPoints(sizes, (bytes) => [Math.log(bytes)]);
  return {
    history,
    measured: clusters.map(measuredAtKnots),
    sizes: points.map(({ position, weight }) => [rounded(Math.exp(position[0] ?? 0)), weight]),
    sizeScores: scoresOf(points),
  };
}

export const linkScores = (transfers: Transfer[]): Score[] =>
  scoresOf(distinctPoints(linkFeaturesOf(transfers), (features) => features));

/** A cluster rests on its latest records, so those before a change of the path are left out here too. */
function measuredAtKnots({ cluster, observations }: SortedLink['clusters'][number]): number[] {
  const byKnot = groupBy(samplesOf(cluster, observations.slice(-cluster.records), [], 1), ({ knot }) => knot);
  return settingsOf(cluster.knots).map((_, knot) => {
    const samples = byKnot.get(knot);
    return samples ? rounded(Math.exp(meanOf(samples, ({ logMbps }) => logMbps))) : 0;
  });
}

function scoresOf(points: WeightedPoint[]): Score[] {
  const scores = partitionsOf(points, SEED).map(({ method, labels, score }) => ({
    method,
    k: new Set(labels).size,
    score: Number(score.toPrecision(5)),
  }));
  const starts = groupBy(scores, ({ method, k }) => `${method} ${k}`).values();
  return [...starts].flatMap((alike) => minBy(alike, ({ score }) => -score) ?? []).sort((a, b) => a.k - b.k);
}

const rounded = (value: number): number => Number(value.toPrecision(3));
