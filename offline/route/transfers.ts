import type { Setting, TransferRecord } from '../../logs/record.js';
import { COLUMN, cell, type RouteLog, recordAt } from './route-log.js';

export const DAY_MS = 86_400_000;

export interface Transfer {
  record: TransferRecord;
  /** Null unless the record gives its cc, its p and a throughput. */
  setting: Setting | null;
  /** Days since the epoch. */
  day: number;
  /** Its place in time on its route. */
  order: number;
  /** The rate of the other logged transfers at its two ends. */
  contendingMbps: number;
}

/** A transfer that can shape a surface. */
export type Observation = Transfer & { setting: Setting };

export const isObservation = (transfer: Transfer): transfer is Observation => transfer.setting !== null;

/**
 * The latest transfers of a log, up to `most`, in time order. One with no start is as new as the newest that was
 * stored before it, which was on `newestDay` when the log begins. With none before it, it is as old as the oldest.
 */
export function transfersOf(
  log: RouteLog,
  contending: Float32Array,
  { newestDay = null, most = Infinity }: { newestDay?: number | null; most?: number },
): Transfer[] {
  const days = new Float64Array(log.records).map((_, row) => cell(log, row, COLUMN.start) / DAY_MS);
  const oldest = days.reduce((least, day) => (Number.isNaN(day) ? least : Math.min(least, day)), Infinity);
  let newest = newestDay ?? (Number.isFinite(oldest) ? oldest : 0);
  days.forEach((day, row) => {
    if (Number.isNaN(day)) days[row] = newest;
    else newest = Math.max(newest, day);
  });
  const rows = Array.from(days.keys()).sort((a, b) => (days[a] ?? 0) - (days[b] ?? 0));
  return rows.slice(-most).map((row, order) => {
    const record = recordAt(log, row);
    return { record, setting: settingOf(record), day: days[row] ?? 0, order, contendingMbps: contending[row] ?? 0 };
  });
}

export function settingOf({ cc, p, pp, files, throughputMbps }: TransferRecord): Setting | null {
  if (!cc || !p || !(throughputMbps > 0 && Number.isFinite(throughputMbps))) return null;
  // No more files can have been in flight than there were.
  return { cc: Math.min(cc, files || cc), p, pp: pp ?? 0 };
}
