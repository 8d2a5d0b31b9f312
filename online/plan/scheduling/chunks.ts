import { type Problem, type Routed, routeKey } from '../problem.js';

/** Booking a file can mean looking through a chunk's worth of gaps, so the more files, the smaller the chunks. */
export const chunkSizeOf = ({ files }: Problem): number => Math.max(100, Math.ceil(2e7 / Math.max(1, files.length)));

/**
 * Deals files into chunks that each hold a like share of every route's files, so that all links advance together and
 * the gaps that earlier chunks left can be forgotten. The largest files make a chunk of their own, which comes first.
 */
export function chunksOf(problem: Problem, routed: Routed[]): Routed[][] {
  const size = chunkSizeOf(problem);
  if (routed.length <= size) return [routed];
  const largest = routed.slice(0, size / 4);
  const byRoute = new Map<string, Routed[]>();
  for (const each of routed.slice(largest.length)) {
    const key = routeKey(each.route);
    if (!byRoute.get(key)?.push(each)) byRoute.set(key, [each]);
  }
  const chunks = Array.from({ length: Math.ceil(routed.length / size) }, (): Routed[] => []);
  for (const files of byRoute.values()) {
    // Steps of the golden ratio spread any run of files evenly.
    for (const [rank, each] of files.entries())
      chunks[Math.floor(((rank * 0.6180339887) % 1) * chunks.length)]?.push(each);
  }
  return [largest, ...chunks.map((chunk) => chunk.sort((a, b) => b.file.bytes - a.file.bytes))];
}
