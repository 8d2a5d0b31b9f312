// Per-file lines on their way into and out of DuckDB. They are stored as they are in working tables.
import { type FileLine, NO_ORIGINS } from '../transfers/file-line.js';
import type { RowShape } from './query-rows.js';
import type { Column } from './working-table.js';

const NUMBERS = {
  id: (line) => line.id,
  start_ms: (line) => line.start,
  end_ms: (line) => line.end,
  queued_ms: (line) => line.queuedAt,
  witness: (line) => line.witness,
  name_digest: (line) => line.baseName,
  user_digest: (line) => line.user,
  job_digest: (line) => line.job,
  bytes: (line) => line.bytes,
  p: (line) => line.p,
  buffer_bytes: (line) => line.bufferBytes,
  bandwidth_mbps: (line) => line.bandwidthMbps,
  rtt_ms: (line) => line.rttMs,
} satisfies Record<string, (line: FileLine) => number | null>;

export const LINE_COLUMNS: Column<FileLine>[] = [
  { name: 'source', type: 'VARCHAR', of: (line) => line.source },
  { name: 'destination', type: 'VARCHAR', of: (line) => line.destination },
  { name: 'tool', type: 'VARCHAR', of: (line) => line.tool },
  ...Object.entries(NUMBERS).map(([name, of]) => ({ name, type: 'DOUBLE' as const, of })),
];

type NumberColumn = keyof typeof NUMBERS | 'origin';

/** Reads those columns, and `origin`, which is null for a stored line. */
export function lineShape(): RowShape<FileLine, NumberColumn> {
  const shared: (readonly number[])[] = [];
  const originsOf = (origin: number | null): readonly number[] => {
    if (origin === null) return NO_ORIGINS;
    shared[origin] ??= [origin];
    return shared[origin];
  };
  return {
    numbers: [...(Object.keys(NUMBERS) as NumberColumn[]), 'origin'],
    toRow: (at, row, { source, destination, tool }) => ({
      id: at.id(row) ?? 0,
      start: at.start_ms(row) ?? 0,
      end: at.end_ms(row) ?? 0,
      queuedAt: at.queued_ms(row),
      source,
      destination,
      tool,
      witness: at.witness(row) ?? 0,
      baseName: at.name_digest(row),
      user: at.user_digest(row),
      job: at.job_digest(row),
      bytes: at.bytes(row) ?? 0,
      p: at.p(row),
      bufferBytes: at.buffer_bytes(row),
      bandwidthMbps: at.bandwidth_mbps(row),
      rttMs: at.rtt_ms(row),
      origins: originsOf(at.origin(row)),
      destinationsOwnName: null,
    }),
  };
}
