import { COLUMN_OF } from './columns.js';
import type { FileTransfer } from './file-transfer.js';
import type { TransferRecord } from './record.js';
import { RowError, unexpected } from './row-error.js';

/** Gives the record back if it could have happened, and otherwise throws a RowError that says why not. */
export function checkPlausible(record: TransferRecord): TransferRecord {
  const field = isEvidentlyPlausible(record) ? undefined : QUANTITIES.find((each) => !allowed(record, each));
  if (field) throw unexpected(COLUMN_OF[field], RULES[field].expected, record[field]);
  if (outrunsLink(record)) {
    const rate = Number(record.throughputMbps.toPrecision(6));
    throw new RowError(`${rate} Mbps is more than the link's ${record.bandwidthMbps} Mbps can carry`);
  }
  return record;
}

/** The same for one file. It may be empty, and may take no time by a clock that counts whole seconds. */
export function checkPlausibleFile(file: FileTransfer): FileTransfer {
  const { start, end, bytes, p, bufferBytes } = file;
  if (!RULES.start.allows(start) || !RULES.start.allows(end)) throw new RowError(`expected ${RULES.start.expected}`);
  if (end < start) throw new RowError('the transfer ends before it starts');
  if (bytes !== 0 && !RULES.bytes.allows(bytes)) throw unexpected('size', 'a whole number of bytes', bytes);
  if (p !== null && !RULES.p.allows(p)) throw unexpected('streams', RULES.p.expected, p);
  if (bufferBytes !== null && !RULES.bufferBytes.allows(bufferBytes)) {
    throw unexpected('buffer', RULES.bufferBytes.expected, bufferBytes);
  }
  return file;
}

/** For a rate that we measured ourselves, and so trust: whatever is implausible beside it becomes unknown. */
export function withoutImplausible(record: TransferRecord): TransferRecord | null {
  const kept = { ...record };
  for (const field of QUANTITIES) {
    if (allowed(record, field)) continue;
    if (field === 'throughputMbps') return null;
    kept[field] = null;
  }
  return outrunsLink(kept) ? { ...kept, bandwidthMbps: null } : kept;
}

function allowed(record: TransferRecord, field: keyof typeof RULES): boolean {
  const value = record[field];
  return value === null || RULES[field].allows(value);
}

/** The rules again, spelled out: looking each field up by its name is slow enough to show in a million rows. */
const isEvidentlyPlausible = (record: TransferRecord): boolean =>
  RULES.start.allows(record.start ?? 0) &&
  RULES.bandwidthMbps.allows(record.bandwidthMbps ?? 1) &&
  RULES.rttMs.allows(record.rttMs ?? 0) &&
  RULES.bufferBytes.allows(record.bufferBytes ?? 1) &&
  RULES.files.allows(record.files ?? 1) &&
  RULES.bytes.allows(record.bytes ?? 1) &&
  RULES.cc.allows(record.cc ?? 1) &&
  RULES.p.allows(record.p ?? 1) &&
  RULES.pp.allows(record.pp ?? 0) &&
  RULES.durationSeconds.allows(record.durationSeconds ?? 1) &&
  RULES.throughputMbps.allows(record.throughputMbps);

// Stated capacities are round figures and timers are coarse. Well beyond that, a run failed early and was logged as whole.
export const CAPACITY_TOLERANCE = 1.1;

const outrunsLink = ({ throughputMbps, bandwidthMbps }: TransferRecord): boolean =>
  bandwidthMbps !== null && throughputMbps > bandwidthMbps * CAPACITY_TOLERANCE;

interface Rule {
  expected: string;
  allows(value: number): boolean;
}

const positive: Rule = { expected: 'a number above 0', allows: (value) => value > 0 && Number.isFinite(value) };

const wholeFrom = (least: number): Rule => ({
  expected: `a whole number from ${least}`,
  allows: (value) => Number.isSafeInteger(value) && value >= least,
});

const YEAR_10000 = Date.UTC(10_000, 0);

const RULES = {
  start: { expected: 'a time from 1970 to 9999', allows: (value) => value >= 0 && value < YEAR_10000 },
  bandwidthMbps: positive,
  rttMs: { expected: 'a number from 0', allows: (value) => value >= 0 && Number.isFinite(value) },
  bufferBytes: wholeFrom(1),
  files: wholeFrom(1),
  bytes: wholeFrom(1),
  cc: wholeFrom(1),
  p: wholeFrom(1),
  pp: wholeFrom(0),
  durationSeconds: positive,
  throughputMbps: positive,
} satisfies Record<string, Rule>;

const QUANTITIES = Object.keys(RULES) as (keyof typeof RULES)[];
