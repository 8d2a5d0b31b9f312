import type { Cluster, History } from '../../offline/knowledge.js';
import { minBy } from '../../offline/statistics.js';
import { isThin } from '../../offline/thinness.js';

/** A neighbouring cluster with less weight than this is not worth blending in. */
const MIN_WEIGHT = 0.05;

/** How the clusters of one history bear on a dataset. */
export interface DatasetMatch {
  history: History;
  /** The nearest in file size. */
  cluster: Cluster;
  /** The cluster on the dataset's other side, and its weight, which is at most a half. */
  neighbour: { cluster: Cluster; weight: number } | null;
  /** From the nearest cluster to the dataset, on the scale of `sizeScale`. Negative for smaller files. */
  sizeGap: number;
}

/** With no file size to go by, the cluster with the most records is the typical one. */
export function matchDataset(
  history: History,
  fileBytes: number | null,
  clusters = history.clusters,
): DatasetMatch | null {
  const sized = clusters.filter((cluster) => cluster.fileBytes !== null);
  if (fileBytes === null || sized.length === 0) {
    const cluster = minBy(clusters, ({ records }) => -records);
    return cluster ? { history, cluster, neighbour: null, sizeGap: 0 } : null;
  }
  const scale = sizeScale(history);
  const gapFrom = (cluster: Cluster) => scale(fileBytes) - scale(cluster.fileBytes ?? fileBytes);
  const nearestOf = (choices: Cluster[]) => minBy(choices, (choice) => Math.abs(gapFrom(choice)));
  const cluster = nearestOf(sized);
  if (!cluster) return null;
  const sizeGap = gapFrom(cluster);
  // A thin neighbour would blur a surface that is known, but is the best guide that another thin cluster has.
  const opposite = nearestOf(
    sized.filter((other) => gapFrom(other) * sizeGap < 0 && (isThin(cluster) || !isThin(other))),
  );
  const weight = opposite ? sizeGap / (sizeGap - gapFrom(opposite)) : 0;
  return {
    history,
    cluster,
    sizeGap,
    neighbour: opposite && weight >= MIN_WEIGHT ? { cluster: opposite, weight } : null,
  };
}

/** Logarithmic for small files, and level beyond several BDPs, where the cost of starting a file stops mattering. */
function sizeScale({ link, clusters }: History): (fileBytes: number) => number {
  const mbps = link.bandwidthMbps ?? Math.max(...clusters.map(({ best }) => best.mbps));
  const largeBytes = 8 * ((mbps * 1e6) / 8) * (Math.max(10, link.rttMs ?? 50) / 1000);
  return (fileBytes) => Math.log(fileBytes / (fileBytes + largeBytes));
}
