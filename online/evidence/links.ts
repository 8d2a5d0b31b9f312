import { type History, type Link, logRtt } from '../../offline/knowledge.js';
import type { TransferQuery } from '../query.js';

/** The query's facts, then those of each history in turn. */
export function resolveLink(query: TransferQuery, histories: History[]): Link {
  const link = {
    bandwidthMbps: query.bandwidthMbps || null,
    rttMs: query.rttMs || null,
    bufferBytes: query.bufferBytes || null,
  };
  for (const { link: logged } of histories) {
    link.bandwidthMbps ??= logged.bandwidthMbps || null;
    link.rttMs ??= logged.rttMs || null;
    link.bufferBytes ??= logged.bufferBytes || null;
  }
  return link;
}

/** A link for the heuristic. An unknown bandwidth is the next of 1, 10 and 100 Gbit/s well above what the path has done. */
export function withLikelyBandwidth(link: Link, { clusters }: History): Link {
  const fastest = Math.max(...clusters.map(({ best }) => best.mbps));
  return { ...link, bandwidthMbps: link.bandwidthMbps ?? Math.max(1000, 10 ** Math.ceil(Math.log10(1.5 * fastest))) };
}

/** The largest log ratio among the facts that both links have. The buffer counts half: it often is not the limit. */
export function linkDistance(a: Link, b: Link): number {
  return Math.max(
    apart(a.bandwidthMbps, b.bandwidthMbps, Math.log),
    apart(a.rttMs, b.rttMs, logRtt),
    apart(a.bufferBytes, b.bufferBytes, Math.log) / 2,
  );
}

/** Whether one path may stand in for another: bandwidth and RTT are known for both, and within a factor of two. */
export function isNear(a: Link, b: Link): boolean {
  if (a.bandwidthMbps === null || a.rttMs === null || b.bandwidthMbps === null || b.rttMs === null) return false;
  // A new path is compared with all the others, and most are plainly too far to be worth the logarithms.
  const ratio = a.bandwidthMbps / b.bandwidthMbps;
  return ratio < 2.01 && ratio > 0.49 && apart(a.rttMs, b.rttMs, logRtt) <= Math.LN2 && linkDistance(a, b) <= Math.LN2;
}

const apart = (a: number | null, b: number | null, scale: (value: number) => number): number =>
  a === null || b === null || a === b ? 0 : Math.abs(scale(a) - scale(b));
