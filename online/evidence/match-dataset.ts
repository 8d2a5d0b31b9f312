import type { Cluster, History } from '../../offline/knowledge.js';
import { minBy } from '../../offline/statistics.js';
import { isThin } from '../../offline/thinness.js';
import { memoized } from '../memoized.js';

/** A neighbouring cluster with less weight than this is not worth blending in. */
const MIN_WEIGHT = 0.05;

/** How the clusters of one history bear on a dataset. */
export interface DatasetMatch {
  history: History;
  /** The nearest in file size. */
  cluster: Cluster;
  /** The cluster on the dataset's other side, and its weight, which is at most a half. */
  neighbour: { cluster: Cluster; weight: number } | null;
  /** From the nearest cluster to the dataset, on the scale of `onSizeScale`. Negative for smaller files. */
  sizeGap: number;
}

/** With no file size to go by, the cluster with the most records is the typical one. */
export function matchDataset(
  history: History,
  fileBytes: number | null,
  clusters = history.clusters,
): DatasetMatch | null {
  const { largeBytes, sizes } = scaleOf(history);
  const size = fileBytes === null ? 0 : onSizeScale(fileBytes, largeBytes);
  const sized =
    fileBytes === null
      ? []
      : clusters === history.clusters
        ? sizes
        : sizes.filter(({ cluster }) => clusters.includes(cluster));
  const nearest = minBy(sized, (choice) => Math.abs(size - choice.size));
  if (!nearest) {
    const cluster = minBy(clusters, ({ records }) => -records);
    return cluster ? { history, cluster, neighbour: null, sizeGap: 0 } : null;
  }
  const { cluster } = nearest;
  const sizeGap = size - nearest.size;
  // A thin neighbour would blur a surface that is known, but is the best guide that another thin cluster has.
  const opposite = minBy(
    sized.filter((other) => (size - other.size) * sizeGap < 0 && (other.isRich || !nearest.isRich)),
    (choice) => Math.abs(size - choice.size),
  );
  const weight = opposite ? sizeGap / (sizeGap - (size - opposite.size)) : 0;
  return {
    history,
    cluster,
    sizeGap,
    neighbour: opposite && weight >= MIN_WEIGHT ? { cluster: opposite.cluster, weight } : null,
  };
}

/** Logarithmic for small files, and level beyond several BDPs, where the cost of starting a file stops mattering. */
const onSizeScale = (fileBytes: number, largeBytes: number): number => Math.log(fileBytes / (fileBytes + largeBytes));

const scaleOf = memoized(({ link, clusters }: History) => {
  const mbps = link.bandwidthMbps ?? Math.max(...clusters.map(({ best }) => best.mbps));
  const largeBytes = 8 * ((mbps * 1e6) / 8) * (Math.max(10, link.rttMs ?? 50) / 1000);
  const sizes = clusters.flatMap((cluster) =>
    cluster.fileBytes === null
      ? []
      : [{ cluster, size: onSizeScale(cluster.fileBytes, largeBytes), isRich: !isThin(cluster) }],
  );
  return { largeBytes, sizes };
});
