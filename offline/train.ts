import { streamsOf, type TransferRecord } from '../logs/record.js';
import { groupByFileSize, groupByLink, typicalLink } from './cluster/hierarchy.js';
import { draftCluster, type Observation } from './draft-cluster.js';
import { fitCluster } from './fit-cluster.js';
import { type History, KNOWLEDGE_VERSION, type Knowledge, pathKey } from './knowledge.js';
import { contendingMbps } from './load/contention.js';
import { separateLoad } from './load/separate-load.js';
import { groupBy } from './statistics.js';

interface Transfer {
  record: TransferRecord;
  contendingMbps: number;
}

/** Learns from records. Those with no start are taken to be in time order. The same input gives the same result. */
export function train(records: readonly TransferRecord[], { seed = 1 }: { seed?: number } = {}): Knowledge {
  const contending = contendingMbps(records);
  const transfers = records.map((record, index) => ({ record, contendingMbps: contending[index] ?? 0 }));
  const routes = groupBy(transfers, ({ record }) => `${pathKey(record)}\n${record.tool ?? ''}`);
  const histories = [...routes.values()].flatMap((route) => trainRoute(route, seed));
  return { version: KNOWLEDGE_VERSION, records: records.length, histories };
}

/** A route is one tool on one path. Routes are fitted apart, so new records change only their own. */
function trainRoute(route: Transfer[], seed: number): History[] {
  const timeline = route.toSorted((a, b) => (a.record.start ?? 0) - (b.record.start ?? 0));
  const latest = timeline.at(-1);
  if (!latest) return [];
  const { source, destination, tool } = latest.record;
  return groupByLink(timeline, seed).map((transfers) => {
    const link = typicalLink(transfers);
    const observations = observe(transfers, link.bandwidthMbps);
    const drafts = groupByFileSize(observations, seed).map(draftCluster);
    separateLoad(drafts);
    return {
      source,
      destination,
      tool,
      link,
      current: transfers.at(-1) === latest,
      records: transfers.length,
      maxStreams: observations.reduce((most, { setting }) => Math.max(most, streamsOf(setting)), 0),
      clusters: drafts.map(fitCluster).sort((a, b) => (a.fileBytes ?? 0) - (b.fileBytes ?? 0)),
    };
  });
}

function observe(transfers: Transfer[], bandwidthMbps: number | null): Observation[] {
  const capacity =
    bandwidthMbps ?? transfers.reduce((most, one) => Math.max(most, one.record.throughputMbps + one.contendingMbps), 0);
  return transfers.flatMap(({ record, contendingMbps }, order) => {
    const { cc, p, pp, files, throughputMbps } = record;
    if (!cc || !p || !(throughputMbps > 0 && Number.isFinite(throughputMbps))) return [];
    // No more files can have been in flight than there were.
    const setting = { cc: Math.min(cc, files || cc), p, pp: pp ?? 0 };
    return [{ record, setting, order, contention: Math.min(1, contendingMbps / capacity) }];
  });
}
