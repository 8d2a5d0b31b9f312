/** The three knobs of a transfer. Its streams are cc × p. */
export interface Setting {
  /** Files in flight. */
  cc: number;
  /** Streams per file. */
  p: number;
  /** Requests queued ahead on one channel; 0 is off. */
  pp: number;
}

/** One transfer of a dataset at one setting. Null means unknown, never zero. */
export interface TransferRecord {
  /** Milliseconds since the epoch. */
  start: number | null;
  /** Endpoint names, such as host names. They compare without regard to letter case. */
  source: string;
  destination: string;
  /** The program that moved the data, such as `globus-url-copy` or `http`. */
  tool: string | null;
  bandwidthMbps: number | null;
  rttMs: number | null;
  bufferBytes: number | null;
  files: number | null;
  /** The total of all files. */
  bytes: number | null;
  cc: number | null;
  p: number | null;
  pp: number | null;
  durationSeconds: number | null;
  throughputMbps: number;
}

export const streamsOf = ({ cc, p }: Setting): number => cc * p;

export const toMbps = (bytes: number, seconds: number): number => (bytes * 8) / 1e6 / seconds;
