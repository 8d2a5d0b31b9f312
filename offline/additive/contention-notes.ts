import { COLUMN, cell, type RouteLog } from '../route/route-log.js';

/**
 * The contention that a route's records met, by their start times. With it a route can be learnt again without
 * reading every path that shares one of its ends.
 */
export interface ContentionNotes {
  starts: Float64Array;
  mbps: Float32Array;
}

export const NO_NOTES: ContentionNotes = { starts: new Float64Array(0), mbps: new Float32Array(0) };

/** Records that met none take no room. */
export function withNoted(notes: ContentionNotes, log: RouteLog, contending: Float32Array): ContentionNotes {
  const length = contending.reduce((count, mbps) => count + Number(mbps > 0), notes.mbps.length);
  const [starts, mbps] = [new Float64Array(length), new Float32Array(length)];
  starts.set(notes.starts);
  mbps.set(notes.mbps);
  let next = notes.mbps.length;
  contending.forEach((met, row) => {
    if (!(met > 0)) return;
    starts[next] = cell(log, row, COLUMN.start);
    mbps[next++] = met;
  });
  return { starts, mbps };
}

/** For each record of a log. Those that started together met about the same. */
export function notedContention({ starts, mbps }: ContentionNotes, log: RouteLog): Float32Array {
  const byStart = new Map<number, number>();
  for (let note = 0; note < starts.length; note++) byStart.set(starts[note] ?? 0, note);
  return new Float32Array(log.records).map((_, row) => mbps[byStart.get(cell(log, row, COLUMN.start)) ?? -1] ?? 0);
}
