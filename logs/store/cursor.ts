import { checksumOfData } from './checksum.js';
import { placeOf, segmentIndexOf, withdrawnBy } from './places.js';
import type { BatchLogContents } from './read-batch-log.js';
import type { Segment } from './segments.js';
import { foldedLogsOf, type Snapshot } from './snapshot.js';

/** How far a reader has come. Plain JSON. */
export interface Cursor {
  segments: number;
  /** Of those segments' names, and of the aliases. */
  checksum: string;
  /** How many records each batch log had. */
  batchLogs: Record<string, number>;
  /** How often retention had thinned a segment, in all. */
  thinnings?: number;
}

export interface Difference {
  segments: Segment[];
  /** Places in those segments that were withdrawn, or already read from a batch log. */
  skipped: Set<number>;
  batchLogs: BatchLogContents[];
  /** Places before the cursor that have since been withdrawn. */
  withdrawn: Set<number>;
}

export const cursorOf = (snapshot: Snapshot): Cursor => ({
  segments: snapshot.segments.length,
  checksum: checksumUpTo(snapshot.segments.length, snapshot),
  batchLogs: Object.fromEntries(snapshot.batchLogs.map(({ name, records }) => [name, records.length])),
  thinnings: snapshot.segments.reduce((sum, { edition }) => sum + edition, 0),
});

/** What has happened to the store since a cursor, or null if the store is no longer the one that it was. */
export function differenceSince(cursor: Cursor, snapshot: Snapshot): Difference | null {
  if (cursor.checksum !== checksumUpTo(cursor.segments, snapshot)) return null;
  const segments = snapshot.segments.slice(cursor.segments);
  const seen = new Map(Object.entries(cursor.batchLogs));
  const folded = foldedLogsOf(segments);
  const running = new Map(snapshot.batchLogs.map(({ name, records }) => [name, records.length]));
  if ([...seen].some(([name, count]) => !folded.has(name) && (running.get(name) ?? 0) < count)) return null;

  const skipped = new Set<number>();
  const withdrawn = new Set<number>();
  for (const place of withdrawnBy(segments, snapshot.segments)) {
    (segmentIndexOf(place) < cursor.segments ? withdrawn : skipped).add(place);
  }
  for (const segment of segments) {
    let firstRow = 0;
    for (const [name, count] of segment.foldedLogs) {
      for (let row = 0; row < (seen.get(name) ?? 0); row++) skipped.add(placeOf(segment, firstRow + row));
      firstRow += count;
    }
  }
  const batchLogs = snapshot.batchLogs.map(({ name, records }) => ({ name, records: records.slice(seen.get(name)) }));
  return { segments, skipped, batchLogs, withdrawn };
}

const checksumUpTo = (count: number, { segments, aliases }: Snapshot): string =>
  checksumOfData([segments.slice(0, count).map(({ name }) => name), [...aliases]]);
