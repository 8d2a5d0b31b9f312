import type { Setting } from '../logs/record.js';
import type { Knowledge } from './knowledge.js';
import { sumOf } from './statistics.js';
import { isThin } from './thinness.js';

export interface AnalysisSummary {
  records: number;
  clusters: number;
  /** How many records this run had to read. */
  recordsRead: number;
  /** Records that shaped no surface, because they lack a knob or a throughput, or are outdated. */
  unusedRecords: number;
  details: ClusterSummary[];
}

export interface ClusterSummary {
  source: string;
  destination: string;
  tool: string | null;
  bandwidthMbps: number | null;
  rttMs: number | null;
  /** The typical mean file size. */
  fileBytes: number | null;
  records: number;
  settings: number;
  /** True when too few settings were tried to show which is best. */
  thin: boolean;
  loadLevels: number;
  /** pp is null where the logs did not give it. */
  best: Omit<Setting, 'pp'> & { pp: number | null };
  throughputMbps: number;
}

export function summarize(knowledge: Knowledge, recordsRead = knowledge.records): AnalysisSummary {
  const { records, histories } = knowledge;
  const details = histories.flatMap(({ source, destination, tool, link, clusters }) =>
    clusters.map((cluster) => ({
      source,
      destination,
      tool,
      bandwidthMbps: link.bandwidthMbps,
      rttMs: link.rttMs,
      fileBytes: cluster.fileBytes,
      records: cluster.records,
      settings: cluster.settings,
      thin: isThin(cluster),
      loadLevels: Math.max(1, cluster.levels.length),
      best: { ...cluster.best.setting, pp: cluster.ppKnown ? cluster.best.setting.pp : null },
      throughputMbps: Math.min(cluster.best.mbps, link.bandwidthMbps ?? Number.POSITIVE_INFINITY),
    })),
  );
  const unusedRecords = Math.max(0, records - sumOf(details, (cluster) => cluster.records));
  return { records, clusters: details.length, recordsRead, unusedRecords, details };
}
