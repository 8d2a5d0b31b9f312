import { distance } from '../../../offline/cluster/calinski-harabasz.js';
import { fileBytesOf, linkFeatures, updatedLink } from '../../../offline/cluster/hierarchy.js';
import { onAxes } from '../../../offline/draft-cluster.js';
import type { Cluster, History, Link } from '../../../offline/knowledge.js';
import { isObservation, type Observation, type Transfer } from '../../../offline/route/transfers.js';
import { groupBy, minBy } from '../../../offline/statistics.js';

/** Further in log file size than any two real files. */
const UNLIKE = 100;

export interface SortedLink {
  history: History;
  /** In time order, as are each cluster's. */
  transfers: Transfer[];
  clusters: { cluster: Cluster; observations: Observation[] }[];
}

/** The knowledge does not keep its records, so each goes back to the nearest link and the nearest file size. */
export function sortTransfers(transfers: Transfer[], histories: History[]): SortedLink[] {
  const features = histories.length > 1 ? linkFeaturesOf(transfers) : [];
  const centres = histories.map((history) => ({ history, centre: linkFeatures(history.link) }));
  const byHistory = groupBy(
    transfers,
    (_, index) => minBy(centres, ({ centre }) => distance(features[index] ?? [], centre))?.history,
  );
  return histories.map((history) => {
    const own = byHistory.get(history) ?? [];
    const byCluster = groupBy(own.filter(isObservation), ({ record }) => {
      const fileBytes = fileBytesOf(record);
      return minBy(history.clusters, (cluster) => sizeGap(cluster.fileBytes, fileBytes));
    });
    const clusters = history.clusters.map((cluster) => ({
      cluster,
      observations: onAxes(byCluster.get(cluster) ?? [], cluster.ppKnown),
    }));
    return { history, transfers: own, clusters };
  });
}

/** A fact that a record lacks is as it last was, or as it first became. */
export function linkFeaturesOf(transfers: Transfer[]): number[][] {
  const unknown: Link = { bandwidthMbps: null, rttMs: null, bufferBytes: null };
  let link = transfers.reduceRight((later, { record }) => updatedLink(later, record), unknown);
  return transfers.map(({ record }) => {
    link = updatedLink(link, record);
    return linkFeatures(link);
  });
}

export const sizeGap = (a: number | null, b: number | null): number =>
  a === null || b === null ? UNLIKE * Number(a !== b) : Math.abs(Math.log(a / b));

export const newestOf = (transfers: Transfer[]): number | null =>
  transfers.findLast(({ record }) => record.start !== null)?.record.start ?? null;
