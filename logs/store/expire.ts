import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../input-error.js';
import { verifyChecksum } from './checksum.js';
import { compactStore } from './compact.js';
import type { Database } from './database.js';
import { loadHorizon, saveHorizon } from './horizon.js';
import { layoutOf, namesIn } from './layout.js';
import { outwaitReaders } from './readers.js';
import { segmentFiles } from './segment-files.js';
import { openSegments } from './segments.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { loadGone } from './standing.js';
import { thinSegment } from './thin-segment.js';
import { asOnlyWriter } from './write-lock.js';

const READERS_WAIT_SECONDS = 60;

/**
 * Deletes the records and per-file lines that start before a time, and counts the records. Those with no date stay,
 * as do those of a copy that still runs. Each segment changes in one step, so a kill leaves the rest for next time.
 */
export async function expireRecords(home: string, before: number, waitSeconds = READERS_WAIT_SECONDS): Promise<number> {
  await compactStore(home);
  return asOnlyWriter(home, async (database) => {
    const snapshot = await takeSnapshot(database, home);
    refuseToDeleteAll(snapshot, before);
    await saveHorizon(home, before);
    await loadGone(snapshot);
    let expired = 0;
    for (const segment of snapshot.segments) {
      const earliest = Math.min(segment.starts?.[0] ?? before, segment.lines?.span[0] ?? before);
      if (earliest < before) expired += await thinSegment(snapshot, segment, before);
    }
    await removeReplaced(database, home, waitSeconds);
    return expired;
  });
}

/** Lets `ingest` take records from some time on again, if retention was stricter than that before. */
export async function readmitRecords(home: string, since: number): Promise<void> {
  if (since < (await loadHorizon(home))) await asOnlyWriter(home, () => saveHorizon(home, since));
}

/** A clock set years ahead looks just like this. */
function refuseToDeleteAll({ segments, home }: Snapshot, before: number): void {
  const newest = segments.reduce((latest, { starts }) => Math.max(latest, starts?.[1] ?? latest), -Infinity);
  if (newest === -Infinity || newest >= before) return;
  const [last, limit] = [newest, before].map((time) => new Date(time).toISOString().slice(0, 10));
  throw new InputError(
    `Deleted nothing, since every dated record would go: the newest is of ${last}, and retention keeps those from ${limit}. ` +
      `Check the clock, the sources and the retention. To be rid of them all, remove ${layoutOf(home).records}.`,
  );
}

async function removeReplaced({ connection }: Database, home: string, waitSeconds: number): Promise<void> {
  const { replaced } = await segmentFiles(home);
  if (replaced.length === 0 || !(await outwaitReaders(home, waitSeconds))) return;
  const segments = await openSegments(connection, home);
  const names = new Set(replaced.map(({ name }) => name));
  for (const { name, path } of segments) if (names.has(name)) await verifyChecksum(path);
  // Lines go first, since only a replaced file tells the next run to look for them.
  const numbers = new Set([...names].map((name) => Number.parseInt(name, 10)));
  const inUse = new Set(segments.map(({ lines }) => lines?.name));
  const folder = layoutOf(home).lines;
  for (const name of await namesIn(folder, '.parquet')) {
    if (numbers.has(Number.parseInt(name, 10)) && !inUse.has(name)) await rm(join(folder, name));
  }
  for (const { path } of replaced) await rm(path);
}
