import { type History, type Link, logRtt } from '../../offline/knowledge.js';
import type { TransferQuery } from '../query.js';

/** The query's facts, then those of each history in turn. */
export function resolveLink(query: TransferQuery, histories: History[]): Link {
  const fact = (name: keyof Link) => query[name] || (histories.find(({ link }) => link[name])?.link[name] ?? null);
  return { bandwidthMbps: fact('bandwidthMbps'), rttMs: fact('rttMs'), bufferBytes: fact('bufferBytes') };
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
  return isDescribed(a) && isDescribed(b) && linkDistance(a, b) <= Math.LN2;
}

const isDescribed = ({ bandwidthMbps, rttMs }: Link): boolean => bandwidthMbps !== null && rttMs !== null;

const apart = (a: number | null, b: number | null, scale: (value: number) => number): number =>
  a === null || b === null ? 0 : Math.abs(scale(a) - scale(b));
