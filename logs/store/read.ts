import { mainName, underMainNames } from '../aliases.js';
import type { TransferRecord } from '../record.js';
import type { FileLine } from '../transfers/file-line.js';
import { type Cursor, cursorOf, type Difference, differenceSince } from './cursor.js';
import { openDatabase, sqlText } from './database.js';
import { linesOfJobs } from './lines.js';
import { segmentIndexOf } from './places.js';
import { queryRows, type RowShape } from './query-rows.js';
import { announceReader } from './readers.js';
import { recordsAt } from './record-columns.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { loadGone } from './standing.js';

export type { Cursor } from './cursor.js';

export type Path = Pick<TransferRecord, 'source' | 'destination'>;

export type Tally = Path & Pick<TransferRecord, 'tool'> & { records: number };

export interface Reading {
  count: number;
  chunks: AsyncIterable<TransferRecord[]>;
}

/**
 * The store at one moment. Records come under their endpoints' main names: segments as they were added, each in row
 * order, then the copies' batch logs. Finish one reading before starting the next.
 */
export interface Store {
  cursor: Cursor;
  /** The main name of an endpoint, by each of its other names in lower case. */
  aliases: Record<string, string>;
  all(): Reading;
  ofPaths(paths: Path[]): AsyncIterable<TransferRecord[]>;
  /** The per-file lines that FTS3 and Rucio logged with a job or rule, on some paths or on all. */
  linesOfJobs(paths?: Path[]): AsyncIterable<FileLine[]>;
  /**
   * The records stored since a cursor, and those before it that were replaced. Null if it no longer holds.
   * What retention has deleted shows only in `tally`.
   */
  since(cursor: Cursor): Promise<(Reading & { withdrawn: TransferRecord[] }) | null>;
  /** How many records each tool has on each path. One may come in several parts. */
  tally(): Promise<Tally[]>;
  /** Until then, retention leaves its files in place. */
  close(): Promise<void>;
}

export async function openStore(home: string): Promise<Store> {
  const database = await openDatabase();
  const reader = await announceReader(home);
  const close = (): Promise<void> => {
    database.close();
    // A lock that cannot be removed lapses with this process.
    return reader.release().catch(() => {});
  };
  const snapshot = await takeSnapshot(database, home).catch(async (error) => {
    await close();
    throw error;
  });
  const whole = { segments: snapshot.segments, skipped: snapshot.withdrawn, batchLogs: snapshot.batchLogs };
  return {
    cursor: cursorOf(snapshot),
    aliases: Object.fromEntries(snapshot.aliases),
    all: () => readingOf(snapshot, whole),
    ofPaths: (paths) => readPaths(snapshot, whole, paths),
    linesOfJobs: (paths) => readLines(snapshot, paths),
    async since(cursor) {
      const difference = differenceSince(cursor, snapshot);
      return (
        difference && {
          ...readingOf(snapshot, difference),
          withdrawn: await readPlaces(snapshot, difference.withdrawn),
        }
      );
    },
    tally: () => tallyOf(snapshot),
    close,
  };
}

/** Every stored record once, in chunks. */
export async function* readRecords(home: string): AsyncGenerator<TransferRecord[]> {
  const store = await openStore(home);
  try {
    yield* store.all().chunks;
  } finally {
    await store.close();
  }
}

type Part = Omit<Difference, 'withdrawn'>;

function readingOf(snapshot: Snapshot, part: Part): Reading {
  const counts = [
    ...part.segments.map(({ records }) => records),
    ...part.batchLogs.map(({ records }) => records.length),
  ];
  return {
    count: Math.max(
      0,
      counts.reduce((sum, count) => sum + count, -part.skipped.size),
    ),
    chunks: readPart(snapshot, part),
  };
}

async function* readPart(snapshot: Snapshot, part: Part, condition = 'true'): AsyncGenerator<TransferRecord[]> {
  const { connection, aliases } = snapshot;
  const { segments, skipped, batchLogs } = part;
  if (segments.length > 0) {
    const sql = `SELECT * FROM (${await snapshot.select(segments)}) WHERE ${condition}`;
    yield* queryRows(
      connection,
      sql,
      recordsAt((place) => skipped.size === 0 || !skipped.has(place)),
      aliases,
    );
  }
  for (const { records } of batchLogs.filter(({ records }) => records.length > 0)) {
    yield records.map((record) => underMainNames(record, aliases));
  }
}

async function* readPaths(snapshot: Snapshot, whole: Part, paths: Path[]): AsyncGenerator<TransferRecord[]> {
  if (paths.length === 0) return;
  const { condition, isWanted } = filterOf(snapshot, paths);
  for await (const records of readPart(snapshot, whole, condition)) yield records.filter(isWanted);
}

async function* readLines(snapshot: Snapshot, paths?: Path[]): AsyncGenerator<FileLine[]> {
  const { condition, isWanted } = paths ? filterOf(snapshot, paths) : { condition: 'true', isWanted: () => true };
  for await (const lines of linesOfJobs(snapshot, condition)) {
    yield lines.filter(({ source, destination }) => isWanted({ source: source ?? '', destination: destination ?? '' }));
  }
}

function filterOf(snapshot: Snapshot, paths: Path[]): { condition: string; isWanted(path: Path): boolean } {
  const endpoint = (name: string): string => mainName(snapshot.aliases, name).toLowerCase();
  const keyOf = ({ source, destination }: Path): string => `${endpoint(source)}\n${endpoint(destination)}`;
  const wanted = new Set(paths.map(keyOf));
  // The query passes over most other paths. It lets through names whose case DuckDB may fold in another way.
  const conditions = (['source', 'destination'] as const).map((end) => {
    const mains = new Set(paths.map((path) => endpoint(path[end])));
    const names = [...mains, ...[...snapshot.aliases.keys()].filter((name) => mains.has(endpoint(name)))];
    return `(list_contains([${names.map(sqlText)}], lower(${end})) OR strlen(${end}) <> length(${end}))`;
  });
  return { condition: conditions.join(' AND '), isWanted: (path) => wanted.has(keyOf(path)) };
}

async function tallyOf(snapshot: Snapshot): Promise<Tally[]> {
  const { connection, segments, batchLogs, aliases } = snapshot;
  const tallies = batchLogs.flatMap(({ records }) =>
    records.map((record): Tally => ({ ...underMainNames(record, aliases), records: 1 })),
  );
  if (segments.length === 0) return tallies;
  await loadGone(snapshot);
  const sql = `SELECT source, destination, tool, count(*) AS records FROM (${await snapshot.select(segments)})
    WHERE place NOT IN (SELECT place FROM gone) GROUP BY ALL`;
  const shape: RowShape<Tally, 'records'> = {
    numbers: ['records'],
    toRow: (at, row, names) => ({ ...(names as Omit<Tally, 'records'>), records: at.records(row) ?? 0 }),
  };
  for await (const some of queryRows(connection, sql, shape, aliases)) tallies.push(...some);
  return tallies;
}

async function readPlaces(snapshot: Snapshot, places: Set<number>): Promise<TransferRecord[]> {
  if (places.size === 0) return [];
  const indices = new Set([...places].map(segmentIndexOf));
  const rows = await snapshot.select(snapshot.segments.filter(({ index }) => indices.has(index)));
  const sql = `SELECT * FROM (${rows}) WHERE place IN (SELECT unnest([${[...places]}]))`;
  const chunks: TransferRecord[][] = [];
  for await (const chunk of queryRows(
    snapshot.connection,
    sql,
    recordsAt(() => true),
    snapshot.aliases,
  ))
    chunks.push(chunk);
  return chunks.flat();
}
