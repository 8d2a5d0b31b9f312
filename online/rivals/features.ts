import type { Link } from '../../offline/knowledge.js';
import { minBy } from '../../offline/statistics.js';
import type { TransferQuery } from '../query.js';
import type { Dataset } from '../replay/datasets.js';
import { linkFacts } from './rules.js';

/** What the learning rivals know of a transfer: the logarithms of bandwidth, RTT, BDP/buffer, file size and count. */
export function featuresOf(query: TransferQuery, link: Link = linkOf(query)): number[] {
  const { bandwidthMbps, rttMs, bufferBytes, bdpBytes } = linkFacts(link);
  const { files = 100, bytes = files * bdpBytes } = query;
  return [bandwidthMbps, rttMs, bdpBytes / bufferBytes, bytes / files, files].map((value) => Math.log1p(value));
}

/** The logged dataset whose features are nearest to these. */
export function likestDataset(datasets: readonly Dataset[], features: number[]): Dataset | undefined {
  return minBy(datasets, ({ query }) =>
    Math.hypot(...featuresOf(query).map((value, index) => value - (features[index] ?? 0))),
  );
}

const linkOf = ({ bandwidthMbps, rttMs, bufferBytes }: TransferQuery): Link => ({
  bandwidthMbps: bandwidthMbps ?? null,
  rttMs: rttMs ?? null,
  bufferBytes: bufferBytes ?? null,
});
