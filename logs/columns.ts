import type { TransferRecord } from './record.js';

/** The native format's name for each field, in the order of its columns. The store uses the same names. */
export const COLUMN_OF = {
  start: 'start',
  source: 'source',
  destination: 'destination',
  bandwidthMbps: 'bandwidth_mbps',
  rttMs: 'rtt_ms',
  bufferBytes: 'buffer_bytes',
  files: 'files',
  bytes: 'bytes',
  cc: 'cc',
  p: 'p',
  pp: 'pp',
  durationSeconds: 'duration_s',
  throughputMbps: 'throughput_mbps',
  tool: 'tool',
} as const satisfies Record<keyof TransferRecord, string>;

export type Field = keyof TransferRecord;

export const FIELDS = Object.keys(COLUMN_OF) as Field[];

export const COLUMNS: readonly string[] = Object.values(COLUMN_OF);

/** A record's values as the native format writes them, in the order of COLUMNS. */
export const nativeValuesOf = (record: TransferRecord): (string | number | null)[] =>
  FIELDS.map((field) => (field === 'start' ? isoTime(record.start) : record[field]));

const isoTime = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString().replace('.000Z', 'Z');
