import type { Knowledge } from '../../offline/knowledge.js';
import { chanceOf } from '../scale/chance.js';

export type Query = Record<string, string | number>;

/** Seeded questions about all the paths: 1 to 100,000 files of 10 kB to 50 GB. */
export function variedQueries({ histories }: Knowledge, count: number): Query[] {
  const chance = chanceOf(1);
  return Array.from({ length: count }, () => {
    const { source, destination, link } = chance.oneOf(histories);
    const files = Math.round(chance.between(1, 1e5));
    const query: Query = { source, destination, files, bytes: Math.round(files * chance.between(1e4, 5e10)) };
    if (chance.uniform() < 0.25) query.maxStreams = Math.round(chance.between(4, 256));
    if (chance.uniform() < 0.25) query.tool = 'globus-url-copy';
    if (chance.uniform() >= 0.1) return query;
    // A path with no history has to be compared with all the others.
    return { ...query, source: 'new.example.org', bandwidthMbps: link.bandwidthMbps ?? 1e4, rttMs: link.rttMs ?? 40 };
  });
}

export const routeOf = (query: Query): string =>
  `/v1/recommendation?${new URLSearchParams(Object.entries(query).map(([name, value]): [string, string] => [name, String(value)]))}`;
