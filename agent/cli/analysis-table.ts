import { groupBy } from '../../offline/statistics.js';
import type { AnalysisSummary, ClusterSummary } from '../../offline/summary.js';
import { counted, describeBytes, describeMbps } from '../../online/wording.js';

const COLUMNS: [title: string, cell: (cluster: ClusterSummary) => string | number][] = [
  ['File size', ({ fileBytes }) => (fileBytes === null ? 'unknown' : describeBytes(fileBytes))],
  ['Records', ({ records }) => records],
  ['Settings', ({ settings }) => settings],
  ['Load levels', ({ loadLevels }) => loadLevels],
  ['Best cc', ({ best }) => best.cc],
  ['p', ({ best }) => best.p],
  ['pp', ({ best }) => best.pp ?? '?'],
  ['Throughput', ({ throughputMbps }) => describeMbps(throughputMbps)],
];

/** What `analyze` found: a table for each path, with a row for each cluster. No newline at the end. */
export function formatAnalysis({ records, clusters, unusedRecords, details }: AnalysisSummary): string {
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
  const unused =
    unusedRecords > 0 ? ` Left out for want of a setting or a throughput: ${counted(unusedRecords, 'record')}.` : '';
  return [...tables, `Analysed ${counted(records, 'record')} into ${counted(clusters, 'cluster')}.${unused}`].join(
    '\n\n',
  );
}

function heading({ source, destination, tool, bandwidthMbps, rttMs }: ClusterSummary): string {
  const facts = [tool, bandwidthMbps && describeMbps(bandwidthMbps), rttMs && `${Number(rttMs.toPrecision(3))} ms`];
  const known = facts.filter(Boolean).join(', ');
  return `${source} -> ${destination}${known ? ` (${known})` : ''}`;
}
