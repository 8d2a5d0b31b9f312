import type { File, Site } from '../problem.js';

const WIDEST_RATIO = 1.03;
const SHARE = { least: 1 / 200, most: 1 / 24 };

/** Files of nearly one size, taken as a fluid. */
export interface Band {
  /** Counting each file as this size where size matters keeps a bound true. */
  smallest: number;
  bytesAt: Map<Site[], number>;
}

/** `files` come largest first. */
export function bandsOf(files: File[]): Band[] {
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const bands: Band[] = [];
  let [largest, held] = [0, 0];
  for (const { bytes, sources } of files) {
    let band = bands.at(-1);
    if (!band || held >= total * (bytes * WIDEST_RATIO < largest ? SHARE.least : SHARE.most)) {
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
