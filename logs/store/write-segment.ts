import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { publishFile } from '../atomic-file.js';
import { InputError } from '../input-error.js';
import { checksumOf } from './checksum.js';
import { sqlText } from './database.js';
import { layoutOf } from './layout.js';
import { queryNumbers } from './query-rows.js';
import { AS_STORED } from './record-columns.js';
import type { SegmentContents } from './segments.js';
import type { Snapshot } from './snapshot.js';
import { SEGMENT_VERSION } from './version.js';

type Summarised = 'records' | 'starts' | 'hasUndated';

export interface NewSegment extends Partial<Omit<SegmentContents, Summarised>> {
  /** A table or subquery of working columns, in order. */
  rows: string;
  /** Other columns to keep. */
  more?: string[];
}

/** Publishes a segment, which is the one step by which the store grows. The caller holds the write lock. */
export async function writeSegment(snapshot: Snapshot, { rows, more = [], ...given }: NewSegment): Promise<string> {
  const contents: SegmentContents = {
    ...(await summaryOf(snapshot, rows)),
    foldedLogs: [],
    withdrawn: {},
    lines: null,
    grouping: null,
    ...given,
  };
  return writeParquet(snapshot, {
    sql: `SELECT ${[AS_STORED, ...more]} FROM ${rows}`,
    footer: { contents: JSON.stringify(contents) },
    folder: layoutOf(snapshot.home).segments,
  });
}

export async function summaryOf({ connection }: Snapshot, rows: string): Promise<Pick<SegmentContents, Summarised>> {
  const summary = `SELECT count(*), count(start), min(start), max(start) FROM ${rows}`;
  const [[records, dated, first, last] = []] = await queryNumbers(connection, summary);
  return { records: records ?? 0, starts: dated ? [first ?? 0, last ?? 0] : null, hasUndated: dated !== records };
}

/** Publishes the result of a query, and gives the file's name. That starts with `prefix`, else the next segment's number. */
export async function writeParquet(
  { connection, home, segments }: Snapshot,
  {
    sql,
    footer = {},
    folder,
    prefix,
  }: { sql: string; footer?: Record<string, string>; folder: string; prefix?: string },
): Promise<string> {
  const draft = join(layoutOf(home).drafts, 'segment.parquet');
  const entries = Object.entries({ xfertune_version: String(SEGMENT_VERSION), ...footer });
  const metadata = entries.map(([key, value]) => `${key}: ${sqlText(value)}`);
  await connection
    .run(`COPY (${sql}) TO ${sqlText(draft)} (FORMAT parquet, COMPRESSION zstd, KV_METADATA {${metadata}})`)
    .catch(explainWriteError);
  const number = String(Number.parseInt(segments.at(-1)?.name ?? '0', 10) + 1).padStart(8, '0');
  const name = `${prefix ?? number}-${await checksumOf(draft)}.parquet`;
  await mkdir(folder, { recursive: true });
  await publishFile(draft, join(folder, name));
  return name;
}

// DuckDB reports a full disk only in the words of its message.
function explainWriteError(error: unknown): never {
  if (!(error instanceof Error && error.message.startsWith('IO Error'))) throw error;
  throw new InputError(`Cannot write to the store, which is unchanged. ${error.message}`, { cause: error });
}
