// A segment is an immutable Parquet file named NUMBER-CHECKSUM.parquet. Parquet itself would not notice a changed byte.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { publishFile } from '../atomic-file.js';
import { InputError } from '../input-error.js';
import { sqlPathToRead, sqlText } from './database.js';
import { damaged, explainHomeError } from './errors.js';
import { layoutOf, namesIn } from './layout.js';
import { AS_STORED, AS_WORKING } from './tables.js';
import { refuseNewerVersion, STORE_VERSION } from './version.js';

export interface Segment {
  path: string;
  /** The names of the batch logs whose records it took over. */
  foldedLogs: string[];
}

/** The segments of a home, oldest first, each checked to be whole and of a known version. */
export async function openSegments(connection: DuckDBConnection, home: string): Promise<Segment[]> {
  const segments: Segment[] = [];
  for (const name of await listSegments(home)) {
    const path = join(layoutOf(home).segments, name);
    const checksum = await checksumOf(path).catch(explainHomeError);
    if (!name.endsWith(`-${checksum}.parquet`)) throw damaged(path, 'it does not match its checksum', RECOVERY);
    const metadata = await metadataOf(connection, path);
    const version = Number(metadata.get('xfertune_version'));
    refuseNewerVersion(path, version);
    if (version !== STORE_VERSION) throw damaged(path, 'it has no format version', RECOVERY);
    segments.push({ path, foldedLogs: metadata.get('folded_logs')?.match(/[^/]+/g) ?? [] });
  }
  return segments;
}

export const listSegments = (home: string): Promise<string[]> => namesIn(layoutOf(home).segments, '.parquet');

/** A query for the records of some segments, in order, as working columns. */
export const selectFrom = (segments: Segment[]): string =>
  `SELECT ${AS_WORKING} FROM read_parquet([${segments.map(({ path }) => sqlPathToRead(path))}], hive_partitioning = false)`;

/** Stores the rows of a working table or subquery, if it has any, and counts them. The caller holds the write lock. */
export async function writeSegment(
  connection: DuckDBConnection,
  home: string,
  { rows, foldedLogs }: { rows: string; foldedLogs: string[] },
): Promise<number> {
  const { drafts, segments } = layoutOf(home);
  const draft = join(drafts, 'segment.parquet');
  const metadata = `{xfertune_version: '${STORE_VERSION}', folded_logs: ${sqlText(foldedLogs.join('/'))}}`;
  const { rowsChanged } = await connection
    .run(
      `COPY (SELECT ${AS_STORED} FROM ${rows} ORDER BY position) TO ${sqlText(draft)}
       (FORMAT parquet, COMPRESSION zstd, KV_METADATA ${metadata})`,
    )
    .catch(explainWriteError);
  if (rowsChanged === 0) return 0;
  const last = (await listSegments(home)).at(-1) ?? '0';
  const number = String(Number.parseInt(last, 10) + 1).padStart(8, '0');
  await mkdir(segments, { recursive: true });
  await publishFile(draft, join(segments, `${number}-${await checksumOf(draft)}.parquet`));
  return rowsChanged;
}

const RECOVERY = 'Restore it from a backup; or delete it and run `xfertune ingest` on your logs again';

async function checksumOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(bytes);
  return hash.digest('hex').slice(0, 16);
}

async function metadataOf(connection: DuckDBConnection, path: string): Promise<Map<string, string>> {
  const sql = `SELECT decode(key), decode(value) FROM parquet_kv_metadata(${sqlPathToRead(path)})`;
  const result = await connection.runAndReadAll(sql);
  return new Map(result.getRows().map(([key, value]) => [String(key), String(value)]));
}

// DuckDB reports a full disk only in the words of its message.
function explainWriteError(error: unknown): never {
  if (!(error instanceof Error && error.message.startsWith('IO Error'))) throw error;
  throw new InputError(`Cannot write to the store, which is unchanged. ${error.message}`, { cause: error });
}
