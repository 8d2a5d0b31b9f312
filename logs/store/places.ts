// A place is one number that names a row of a segment, within one snapshot.
import type { Segment, SegmentContents } from './segments.js';

export const ROWS_PER_SEGMENT = 2 ** 32;

export const placeOf = (segment: Segment, row: number): number => segment.index * ROWS_PER_SEGMENT + row;

export const segmentIndexOf = (place: number): number => Math.floor(place / ROWS_PER_SEGMENT);

/** The places that some of a home's segments withdraw. */
export function withdrawnBy(some: Segment[], all: Segment[]): Set<number> {
  const named = new Map(all.map((segment) => [segment.name, segment]));
  const places = new Set<number>();
  for (const [name, spans] of some.flatMap(({ withdrawn }) => Object.entries(withdrawn))) {
    const segment = named.get(name);
    if (!segment) continue;
    for (const [first, last] of spans) for (let row = first; row <= last; row++) places.add(placeOf(segment, row));
  }
  return places;
}

/** Places as a footer writes them. */
export function asWithdrawn(places: number[], all: Segment[]): SegmentContents['withdrawn'] {
  const withdrawn: SegmentContents['withdrawn'] = {};
  for (const place of Float64Array.from(places).sort()) {
    const name = all[segmentIndexOf(place)]?.name ?? '';
    const row = place % ROWS_PER_SEGMENT;
    withdrawn[name] ??= [];
    const last = withdrawn[name].at(-1);
    if (last && row <= last[1] + 1) last[1] = row;
    else withdrawn[name].push([row, row]);
  }
  return withdrawn;
}
