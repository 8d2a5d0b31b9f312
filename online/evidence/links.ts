import { type History, type Link, logRtt } from '../../offline/knowledge.js';
import type { TransferQuery } from '../query.js';

/** The query's facts, then those of each history in turn. */
export function resolveLink(query: TransferQuery, histories: History[]): Link {
  const fact = (name: keyof Link) => query[name] || (histories.find(({ link }) => link[name])?.link[name] ?? null);
  return { bandwidthMbps: fact('bandwidthMbps'), rttMs: fact('rttMs'), bufferBytes: fact('bufferBytes') };
}

/** The largest log ratio among the facts that both links have. The buffer counts half: it often is not the limit. */
export function linkDistance(a: Link, b: Link): number {
  const apart = (name: keyof Link, scale: (value: number) => number) => {
    const [first, second] = [a[name], b[name]];
    return first === null || second === null ? 0 : Math.abs(scale(first) - scale(second));
  };
  return Math.max(apart('bandwidthMbps', Math.log), apart('rttMs', logRtt), apart('bufferBytes', Math.log) / 2);
}

/** Whether one path may stand in for another: bandwidth and RTT are known for both, and within a factor of two. */
export function isNear(a: Link, b: Link): boolean {
  const described = ({ bandwidthMbps, rttMs }: Link) => bandwidthMbps !== null && rttMs !== null;
  return described(a) && described(b) && linkDistance(a, b) <= Math.LN2;
}
