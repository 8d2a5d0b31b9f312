import { groupBy } from '../../offline/statistics.js';
import type { AnalysisSummary, ClusterSummary } from '../../offline/summary.js';
import { counted, describeBytes, describeMbps } from '../../online/wording.js';

const COLUMNS: [title: string, cell: (cluster: ClusterSummary) => string | number][] = [
  ['File size', ({ fileBytes }) => (fileBytes === null ? 'unknown' : describeBytes(fileBytes))],
  ['Records', ({ records }) => records],
  ['Settings', ({ settings, thin }) => (thin ? `${settings} (thin)` : settings)],
  ['Load levels', ({ loadLevels }) => loadLevels],
  ['Best cc', ({ best }) => best.cc],
  ['p', ({ best }) => best.p],
  ['pp', ({ best }) => best.pp ?? '?'],
  ['Throughput', ({ throughputMbps }) => describeMbps(throughputMbps)],
];

/** What `analyze` found: a table for each path, with a row for each cluster. No newline at the end. */
export function formatAnalysis({ records, clusters, recordsRead, unusedRecords, details }: AnalysisSummary): string {
  if (records === 0) return 'No records to analyse yet. Add some with "xfertune ingest" or "xfertune copy".';
  const widths = COLUMNS.map(([title, cell]) =>
    details.reduce((widest, cluster) => Math.max(widest, String(cell(cluster)).length), title.length),
  );
  const line = (cells: (string | number)[]) =>
    cells.map((cell, column) => `  ${String(cell).padStart(widths[column] ?? 0)}`).join('');
  const tables = [...groupBy(details, heading)].map(([title, rows]) =>
    [title, line(COLUMNS.map(([name]) => name)), ...rows.map((row) => line(COLUMNS.map(([, cell]) => cell(row))))].join(
      '\n',
    ),
  );
  const thin = details.filter((cluster) => cluster.thin).length;
  const closing = [
    `Analysed ${counted(records, 'record')} into ${counted(clusters, 'cluster')}.`,
    recordsRead < records && `Added to the last analysis by reading ${counted(recordsRead, 'record')}.`,
    unusedRecords > 0 && `Left out, as outdated or for want of a setting: ${counted(unusedRecords, 'record')}.`,
    thin > 0 &&
      `Too few settings were tried in ${counted(thin, 'thin cluster')}; "xfertune copy" and "xfertune calibrate" try more.`,
  ];
  return [...tables, closing.filter(Boolean).join('\n')].join('\n\n');
}

function heading({ source, destination, tool, bandwidthMbps, rttMs }: ClusterSummary): string {
  const facts = [tool, bandwidthMbps && describeMbps(bandwidthMbps), rttMs && `${Number(rttMs.toPrecision(3))} ms`];
  const known = facts.filter(Boolean).join(', ');
  return `${source} -> ${destination}${known ? ` (${known})` : ''}`;
}
