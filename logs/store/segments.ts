// A segment is an immutable Parquet file of records. Its footer says enough for most commands to leave its rows unread.
import { basename } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { z } from 'zod';
import { RECOVERY, verifyChecksum } from './checksum.js';
import { sqlPathToRead } from './database.js';
import { damaged } from './errors.js';
import { parseJson } from './parse-json.js';
import { queryNumbers } from './query-rows.js';
import { type SegmentFile, segmentFiles } from './segment-files.js';
import { refuseNewerVersion, SEGMENT_VERSION, THINNED_VERSION } from './version.js';

const SPAN = z.tuple([z.number(), z.number()]);

const CONTENTS = z.object({
  records: z.number(),
  /** The earliest and the latest start. */
  starts: SPAN.nullable(),
  hasUndated: z.boolean(),
  /** The batch logs that it took over, in row order, and how many records each had. */
  foldedLogs: z.array(z.tuple([z.string(), z.number()])),
  /** The rows of earlier segments that no longer stand, as first and last row numbers. */
  withdrawn: z.record(z.string(), z.array(SPAN)),
  /** The per-file lines that came with it, and the time that they cover. */
  lines: z.object({ name: z.string().regex(/^[\w-]+\.parquet$/), span: SPAN }).nullable(),
  /** If it regrouped lines: a digest of the rules and aliases used, and the last `settled_at` among its records. */
  grouping: z.object({ rules: z.string(), settledAt: z.number().nullable() }).nullable(),
});

export type SegmentContents = z.infer<typeof CONTENTS>;

export interface Segment extends SegmentContents, SegmentFile {
  /** Its place among the home's segments. */
  index: number;
}

/** The segments of a home, oldest first, each of a known version. */
export async function openSegments(connection: DuckDBConnection, home: string): Promise<Segment[]> {
  const files = (await segmentFiles(home)).current;
  const footers = await footersOf(connection, files).catch(async (error) => {
    for (const { path } of files) await verifyChecksum(path);
    throw error;
  });
  const segments: Segment[] = [];
  for (const [index, file] of files.entries()) {
    const footer = footers.get(basename(file.path)) ?? new Map();
    segments.push({ ...file, index, ...(await contentsOf(connection, file.path, footer)) });
  }
  return segments;
}

type Footer = Map<string, string>;

async function footersOf(connection: DuckDBConnection, files: { path: string }[]): Promise<Map<string, Footer>> {
  const footers = new Map<string, Footer>();
  if (files.length === 0) return footers;
  const result = await connection.runAndReadAll(
    `SELECT parse_filename(file_name), decode(key), decode(value)
     FROM parquet_kv_metadata([${files.map(({ path }) => sqlPathToRead(path))}])`,
  );
  for (const [name, key, value] of result.getRows() as [string, string, string][]) {
    footers.set(name, (footers.get(name) ?? new Map()).set(key, value));
  }
  return footers;
}

async function contentsOf(connection: DuckDBConnection, path: string, footer: Footer): Promise<SegmentContents> {
  const version = Number(footer.get('xfertune_version'));
  const { data } = CONTENTS.safeParse(parseJson(footer.get('contents') ?? ''));
  if ((version === SEGMENT_VERSION || version === THINNED_VERSION) && data) return data;
  await verifyChecksum(path);
  refuseNewerVersion(path, version, THINNED_VERSION);
  if (version !== 1) throw damaged(path, 'it has no format version', RECOVERY);
  const [[records] = []] = await queryNumbers(
    connection,
    `SELECT num_rows FROM parquet_file_metadata(${sqlPathToRead(path)})`,
  );
  return {
    records: records ?? 0,
    starts: [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY],
    hasUndated: true,
    foldedLogs:
      footer
        .get('folded_logs')
        ?.match(/[^/]+/g)
        ?.map((name) => [name, 0]) ?? [],
    withdrawn: {},
    lines: null,
    grouping: null,
  };
}
