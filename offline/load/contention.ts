import type { TransferRecord } from '../../logs/record.js';
import { pathKey } from '../knowledge.js';
import { groupBy } from '../statistics.js';

interface Interval {
  index: number;
  record: TransferRecord;
  /** In seconds. */
  from: number;
  to: number;
}

/**
 * For each record, the mean Mbps of the other logged transfers that shared its source or its destination while it
 * ran. A record with no time has none.
 */
export function contendingMbps(records: readonly TransferRecord[]): Float64Array {
  const intervals = records.flatMap((record, index) => intervalOf(record, index) ?? []);
  const contending = new Float64Array(records.length);
  const addTraffic = (keyOf: (record: TransferRecord) => string, sign: number) => {
    for (const group of groupBy(intervals, ({ record }) => keyOf(record)).values()) {
      const moved = megabitsMovedBy(group);
      for (const { index, record, from, to } of group) {
        const others = (moved(to) - moved(from)) / (to - from) - record.throughputMbps;
        contending[index] = (contending[index] ?? 0) + sign * others;
      }
    }
  };
  addTraffic(({ source }) => source.toLowerCase(), 1);
  addTraffic(({ destination }) => destination.toLowerCase(), 1);
  // Transfers on the same path share both ends, and have been counted twice.
  addTraffic(pathKey, -1);
  return contending.map((mbps) => Math.max(0, mbps));
}

function intervalOf(record: TransferRecord, index: number): Interval | null {
  if (record.start === null || !(record.throughputMbps > 0 && Number.isFinite(record.throughputMbps))) return null;
  const from = record.start / 1000;
  const to = from + (record.durationSeconds ?? ((record.bytes ?? 0) * 8) / 1e6 / record.throughputMbps);
  return to > from && Number.isFinite(to) ? { index, record, from, to } : null;
}

/** One sweep over time gives the running total that the group had moved at each of its starts and ends. */
function megabitsMovedBy(group: Interval[]): (time: number) => number {
  const times = new Float64Array(2 * group.length);
  group.forEach(({ from, to }, index) => {
    times[2 * index] = from;
    times[2 * index + 1] = to;
  });
  times.sort();
  const rateChanges = new Float64Array(times.length);
  for (const { record, from, to } of group) {
    const [start, end] = [firstIndexOf(times, from), firstIndexOf(times, to)];
    rateChanges[start] = (rateChanges[start] ?? 0) + record.throughputMbps;
    rateChanges[end] = (rateChanges[end] ?? 0) - record.throughputMbps;
  }
  let rate = 0;
  let total = 0;
  const totals = times.map((time, index) => {
    total += rate * (time - (times[index - 1] ?? time));
    rate += rateChanges[index] ?? 0;
    return total;
  });
  return (time) => totals[firstIndexOf(times, time)] ?? 0;
}

function firstIndexOf(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
