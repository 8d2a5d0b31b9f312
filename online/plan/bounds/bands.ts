import type { File, Problem, Site } from '../problem.js';

const WIDEST_RATIO = 1.04;
/** A band by size holds at least this share of the bytes. */
const LEAST_SHARE = 1 / 60;
const BANDS_BY_SOURCE = 16;

/** Files taken together as a fluid. */
export interface Band {
  /** Counting each file as this size where size matters keeps a bound true. */
  smallest: number;
  bytesAt: Map<Site[], number>;
}

/** A file's size matters to a fluid only where storage is limited. Then the bands are by size, and else by source. */
export function bandsOf({ files, sites }: Problem): Band[] {
  const bySize = sites.some(({ room }) => room < Infinity) ? bandsBySize(files) : bandsBySize(files, 1);
  const parts = Math.ceil(BANDS_BY_SOURCE / bySize.length);
  return bySize.flatMap(({ smallest, bytesAt }) => {
    const entries = [...bytesAt];
    return Array.from({ length: Math.min(parts, entries.length) }, (_, part) => ({
      smallest,
      bytesAt: new Map(entries.filter((_, index) => index % parts === part)),
    }));
  });
}

function bandsBySize(files: File[], leastShare = LEAST_SHARE): Band[] {
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const bands: Band[] = [];
  let [largest, held] = [0, 0];
  for (const { bytes, sources } of files) {
    let band = bands.at(-1);
    if (!band || (held >= total * leastShare && bytes * WIDEST_RATIO < largest)) {
      band = { smallest: bytes, bytesAt: new Map() };
      bands.push(band);
      [largest, held] = [bytes, 0];
    }
    band.smallest = bytes;
    band.bytesAt.set(sources, (band.bytesAt.get(sources) ?? 0) + bytes);
    held += bytes;
  }
  return bands;
}
