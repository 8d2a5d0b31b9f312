import { type Setting, streamsOf, type TransferRecord } from '../../logs/record.js';
import { fileBytesOf, groupByFileSize, groupByLink, typicalLink } from '../../offline/cluster/hierarchy.js';
import { pathKey } from '../../offline/knowledge.js';
import { groupBy, meanOf, median, minBy } from '../../offline/statistics.js';
import { settingDistance, settingKey } from '../../offline/surface/grid.js';
import type { TransferQuery } from '../query.js';

/** One logged transfer, and the setting that it really ran at. */
export interface Run {
  record: TransferRecord;
  setting: Setting;
}

/** The runs of a dataset at one setting. */
export interface Cell {
  setting: Setting;
  runs: Run[];
  meanMbps: number;
}

/** The runs of one tool on one link with files of a like size. */
export interface Dataset {
  /** What a user would know before copying it, and the largest values that were run as the limits. No throughput. */
  query: TransferQuery;
  /** In the order of the log. */
  runs: Run[];
  cells: Cell[];
  /** The highest mean of any cell. */
  bestMbps: number;
}

/** Splits a log into datasets. Records that do not give their cc and p are left out. */
export function datasetsOf(records: readonly TransferRecord[]): Dataset[] {
  const routes = groupBy(records.flatMap(runOf), ({ record }) => `${pathKey(record)}\n${record.tool ?? ''}`);
  return [...routes.values()]
    .flatMap((route) => groupByLink(route, 1))
    .flatMap((link) => groupByFileSize(link, 1))
    .flatMap(datasetOf);
}

/** The cell nearest to a setting, by the logarithms of its knobs. */
export function nearestCell(cells: readonly Cell[], setting: Setting): Cell {
  const cell = minBy(cells, (candidate) => settingDistance(candidate.setting, setting));
  if (!cell) throw new Error('A dataset has no measured setting');
  return cell;
}

function runOf(record: TransferRecord): Run[] {
  const { cc, p, pp, files, throughputMbps } = record;
  if (!cc || !p || !(throughputMbps > 0 && Number.isFinite(throughputMbps))) return [];
  // No more files can have been in flight than there were.
  return [{ record, setting: { cc: Math.min(cc, files || cc), p, pp: pp ?? 0 } }];
}

function datasetOf(runs: Run[]): Dataset[] {
  const [first] = runs;
  if (!first) return [];
  const cells = [...groupBy(runs, ({ setting }) => settingKey(setting)).values()].map((alike) => ({
    setting: (alike[0] ?? first).setting,
    runs: alike,
    meanMbps: meanOf(alike, ({ record }) => record.throughputMbps),
  }));
  const bestMbps = cells.reduce((best, { meanMbps }) => Math.max(best, meanMbps), 0);
  return [{ query: queryOf(first.record, runs), runs, cells, bestMbps }];
}

function queryOf({ source, destination, tool }: TransferRecord, runs: Run[]): TransferQuery {
  const most = (value: (run: Run) => number) => runs.reduce((top, run) => Math.max(top, value(run)), 0);
  const { bandwidthMbps, rttMs, bufferBytes } = typicalLink(runs);
  const fileBytes = median(runs.map(({ record }) => fileBytesOf(record)));
  const maxCc = most(({ setting }) => setting.cc);
  const files = Math.max(
    maxCc,
    most(({ record }) => record.files ?? 0),
  );
  return {
    source,
    destination,
    tool: tool ?? undefined,
    ...(fileBytes === null ? {} : { files, bytes: files * fileBytes }),
    bandwidthMbps: bandwidthMbps ?? undefined,
    rttMs: rttMs ?? undefined,
    bufferBytes: bufferBytes ?? undefined,
    maxCc,
    maxP: most(({ setting }) => setting.p),
    maxPp: most(({ setting }) => setting.pp),
    maxStreams: most(({ setting }) => streamsOf(setting)),
  };
}
