import { COLUMN_OF } from '../columns.js';
import { withoutFloatNoise } from '../input/numbers.js';
import { remembered } from '../input/remembered.js';
import type { Row } from '../input/row.js';
import { toolName } from '../names.js';
import { checkPlausible } from '../plausibility.js';
import { type TransferRecord, toMbps } from '../record.js';
import { RowError } from '../row-error.js';
import { endpointIn, type GivenEnds, givenEnd } from './endpoints.js';

/** Reads a row with the native columns, from CSV, JSON Lines or a copy's batch log. */
export function nativeRecord(row: Row, given: GivenEnds = {}): TransferRecord {
  const bytes = row.number(COLUMN_OF.bytes);
  const durationSeconds = row.number(COLUMN_OF.durationSeconds);
  const timedMbps = bytes === null || durationSeconds === null ? null : toMbps(bytes, durationSeconds);
  return checkPlausible({
    start: row.time(COLUMN_OF.start),
    source: endpointIn(row, COLUMN_OF.source) ?? givenEnd(given, 'source'),
    destination: endpointIn(row, COLUMN_OF.destination) ?? givenEnd(given, 'destination'),
    tool: toolOf(row.text(COLUMN_OF.tool)),
    bandwidthMbps: row.number(COLUMN_OF.bandwidthMbps),
    rttMs: row.number(COLUMN_OF.rttMs),
    bufferBytes: row.number(COLUMN_OF.bufferBytes),
    files: row.number(COLUMN_OF.files),
    bytes,
    cc: row.number(COLUMN_OF.cc),
    p: row.number(COLUMN_OF.p),
    pp: row.number(COLUMN_OF.pp),
    durationSeconds,
    throughputMbps: throughputOf(row, timedMbps),
  });
}

const toolOf = remembered(toolName);

function throughputOf(row: Row, timedMbps: number | null): number {
  const stated = row.number(COLUMN_OF.throughputMbps);
  if (timedMbps === null) {
    if (stated === null) throw new RowError('expected throughput_mbps, or both bytes and duration_s');
    return stated;
  }
  if (stated === null) return withoutFloatNoise(timedMbps);
  // A log that is still being written may stop at the 41 of 4169.9.
  const mayLackDigits = timedMbps >= 10 * stated && row.mayBeCutShort(COLUMN_OF.throughputMbps);
  if (mayLackDigits && String(timedMbps).startsWith(String(stated))) throw new RowError('the last line is cut short');
  return stated;
}
