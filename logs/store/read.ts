import { mainName, underMainNames } from '../aliases.js';
import type { TransferRecord } from '../record.js';
import { type Cursor, cursorOf, type Difference, differenceSince } from './cursor.js';
import { openDatabase, sqlText } from './database.js';
import { segmentIndexOf } from './places.js';
import { queryRows } from './query-rows.js';
import { recordsAt } from './record-columns.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';

export type { Cursor } from './cursor.js';

export type Path = Pick<TransferRecord, 'source' | 'destination'>;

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
  /** The records stored since a cursor, and those before it that no longer stand. Null if it no longer holds. */
  since(cursor: Cursor): Promise<(Reading & { withdrawn: TransferRecord[] }) | null>;
  close(): void;
}

export async function openStore(home: string): Promise<Store> {
  const database = await openDatabase();
  const snapshot = await takeSnapshot(database, home).catch((error) => {
    database.close();
    throw error;
  });
  const whole = { segments: snapshot.segments, skipped: snapshot.withdrawn, batchLogs: snapshot.batchLogs };
  return {
    cursor: cursorOf(snapshot),
    aliases: Object.fromEntries(snapshot.aliases),
    all: () => readingOf(snapshot, whole),
    ofPaths: (paths) => readPaths(snapshot, whole, paths),
    async since(cursor) {
      const difference = differenceSince(cursor, snapshot);
      return (
        difference && {
          ...readingOf(snapshot, difference),
          withdrawn: await readPlaces(snapshot, difference.withdrawn),
        }
      );
    },
    close: database.close,
  };
}

/** Every stored record once, in chunks. */
export async function* readRecords(home: string): AsyncGenerator<TransferRecord[]> {
  const store = await openStore(home);
  try {
    yield* store.all().chunks;
  } finally {
    store.close();
  }
}

type Part = Omit<Difference, 'withdrawn'>;

function readingOf(snapshot: Snapshot, part: Part): Reading {
  const counts = [
    ...part.segments.map(({ records }) => records),
    ...part.batchLogs.map(({ records }) => records.length),
  ];
  return {
    count: counts.reduce((sum, count) => sum + count, -part.skipped.size) + 0,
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
  const endpoint = (name: string): string => mainName(snapshot.aliases, name).toLowerCase();
  const keyOf = ({ source, destination }: Path): string => `${endpoint(source)}\n${endpoint(destination)}`;
  const wanted = new Set(paths.map(keyOf));
  // The query passes over most other paths. It lets through names whose case DuckDB may fold in another way.
  const conditions = (['source', 'destination'] as const).map((end) => {
    const mains = new Set(paths.map((path) => endpoint(path[end])));
    const names = [...mains, ...[...snapshot.aliases.keys()].filter((name) => mains.has(endpoint(name)))];
    return `(list_contains([${names.map(sqlText)}], lower(${end})) OR strlen(${end}) <> length(${end}))`;
  });
  for await (const records of readPart(snapshot, whole, conditions.join(' AND '))) {
    yield records.filter((record) => wanted.has(keyOf(record)));
  }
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
