import { InputError } from './input-error.js';
import { endpointName, toolName } from './names.js';
import { withoutImplausible } from './plausibility.js';
import type { TransferRecord } from './record.js';
import { RowError } from './row-error.js';

/** What a log may not say. Each is used only where it does not. */
export interface SuppliedFacts {
  source?: string;
  destination?: string;
  /** The program that moved the data. */
  tool?: string;
  bandwidthMbps?: number;
  rttMs?: number;
  bufferBytes?: number;
}

/** The facts among some options, as they will be stored. */
export function checkFacts(options: SuppliedFacts): SuppliedFacts {
  const { source, destination, tool, bandwidthMbps, rttMs, bufferBytes } = options;
  const check = (flag: string, value: number | undefined, expected: string, holds: (value: number) => boolean) => {
    if (value === undefined || (Number.isFinite(value) && holds(value))) return value;
    throw new InputError(`${flag}: expected ${expected}, but got ${value}`);
  };
  return {
    source: source === undefined ? undefined : typedEndpoint(source, '--source'),
    destination: destination === undefined ? undefined : typedEndpoint(destination, '--destination'),
    tool: asOption(() => toolName(tool ?? '')) ?? undefined,
    bandwidthMbps: check('--bandwidth-mbps', bandwidthMbps, 'a number above 0', (value) => value > 0),
    rttMs: check('--rtt-ms', rttMs, 'a number from 0', (value) => value >= 0),
    bufferBytes: check(
      '--buffer',
      bufferBytes,
      'a size from 1 byte',
      (value) => Number.isSafeInteger(value) && value > 0,
    ),
  };
}

export const typedEndpoint = (text: string, flag: string): string => asOption(() => endpointName(text, flag));

/** A capacity that the record's rate exceeds is not its link's, and stays unknown. */
export function withLinkFacts(
  record: TransferRecord,
  { bandwidthMbps, rttMs, bufferBytes }: SuppliedFacts,
): TransferRecord {
  if (bandwidthMbps === undefined && rttMs === undefined && bufferBytes === undefined) return record;
  record.bandwidthMbps ??= bandwidthMbps ?? null;
  record.rttMs ??= rttMs ?? null;
  record.bufferBytes ??= bufferBytes ?? null;
  return withoutImplausible(record) ?? record;
}

function asOption<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof RowError ? new InputError(error.message) : error;
  }
}
