import { toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import type { CopyFailure, CopyResult } from '../../copy/types.js';
import { displayed } from '../../location.js';
import type { Period } from '../timeline.js';
import type { Turn } from './live-shares.js';
import type { Transfer } from './pairs.js';
import type { Run } from './run-transfers.js';

/** The totals of all the copies, and the keys of a schedule as it turned out. */
export interface Execution extends Omit<CopyResult, 'decisions' | 'planned'> {
  routing: 'fixed';
  slots: Turn[];
  /** Null for a request that is not whole. */
  finishSeconds: Record<string, number | null>;
  copies: Record<string, CopyResult>;
  failed: (CopyFailure & { id: string })[];
}

export function executionOf(
  transfers: Transfer[],
  { runs, seconds }: { runs: Map<string, Run>; seconds: number },
  slots: Turn[],
  wasInterrupted: boolean,
): Execution {
  const all = transfers.map(({ request: { id }, pair: [source] }) => ({
    id,
    ...(runs.get(id) ?? { result: notCopied(source, 'interrupted before it arrived'), endSeconds: seconds }),
  }));
  const bytes = sumOf(all, ({ result }) => result.bytes);
  const failed = all.flatMap(({ id, result }) => result.failed.map((failure) => ({ id, ...failure })));
  return {
    routing: 'fixed',
    slots,
    finishSeconds: Object.fromEntries(
      all.map(({ id, result, endSeconds }) => [id, result.failed[0] ? null : endSeconds]),
    ),
    copies: Object.fromEntries(all.map(({ id, result }) => [id, result])),
    files: sumOf(all, ({ result }) => result.files),
    bytes,
    seconds,
    throughputMbps: bytes && toMbps(bytes, seconds),
    failed,
    interrupted: wasInterrupted && failed.length > 0,
  };
}

export const notCopied = (source: string, error: string): CopyResult => ({
  files: 0,
  bytes: 0,
  seconds: 0,
  throughputMbps: 0,
  decisions: [],
  failed: [{ path: displayed(source), error }],
  planned: { files: 0, bytes: 0 },
  interrupted: false,
});

export const executedPeriods = ({ slots, seconds }: Execution): Period[] =>
  slots.map(({ startSeconds, rates }, index) => ({
    start: startSeconds,
    end: slots[index + 1]?.startSeconds ?? seconds,
    rates: new Map(Object.entries(rates)),
  }));
