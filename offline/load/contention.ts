import { pathKey } from '../knowledge.js';
import { COLUMN, cell, type RouteLog } from '../route/route-log.js';
import { groupBy, sumOf } from '../statistics.js';

/**
 * For each record of each log, the mean Mbps of the other logged transfers that shared its source or its destination
 * while it ran. A record with no time has none.
 */
export function contendingMbps(logs: RouteLog[]): Float32Array[] {
  const routes = logs.map((log) => ({ log, contending: new Float32Array(log.records) }));
  const addTraffic = (keyOf: (log: RouteLog) => string, sign: number) => {
    for (const group of groupBy(routes, ({ log }) => keyOf(log)).values()) {
      const others = othersMbps(intervalsOf(group.map(({ log }) => log)));
      let next = 0;
      for (const { contending } of group) {
        for (let row = 0; row < contending.length; row++) {
          contending[row] = Math.max(0, (contending[row] ?? 0) + sign * (others[next++] ?? 0));
        }
      }
    }
  };
  addTraffic(({ source }) => source.toLowerCase(), 1);
  addTraffic(({ destination }) => destination.toLowerCase(), 1);
  // Transfers on the same path share both ends, and have been counted twice.
  addTraffic(pathKey, -1);
  return routes.map(({ contending }) => contending);
}

/** Interval i runs from times[2i] to times[2i + 1], in seconds. One with no time is empty and has no rate. */
interface Intervals {
  times: Float64Array;
  mbps: Float64Array;
}

function intervalsOf(logs: RouteLog[]): Intervals {
  const mbps = new Float64Array(sumOf(logs, ({ records }) => records));
  const times = new Float64Array(2 * mbps.length);
  let index = 0;
  for (const log of logs) {
    for (let row = 0; row < log.records; row++, index++) {
      const rate = cell(log, row, COLUMN.throughputMbps);
      const from = cell(log, row, COLUMN.start) / 1000;
      const to = from + (cell(log, row, COLUMN.durationSeconds) || (cell(log, row, COLUMN.bytes) * 8) / 1e6 / rate);
      if (!(rate > 0 && to > from && Number.isFinite(rate + to))) continue;
      mbps[index] = rate;
      times[2 * index] = from;
      times[2 * index + 1] = to;
    }
  }
  return { times, mbps };
}

/** One sweep over time gives the running total that all had moved at each start and end. */
function othersMbps({ times, mbps }: Intervals): Float64Array {
  const sorted = times.toSorted();
  const places = new Uint32Array(times.length);
  // Holds the changes of rate at first, and the totals after the sweep.
  const moved = new Float64Array(times.length);
  for (let event = 0; event < times.length; event++) {
    const place = firstIndexOf(sorted, times[event] ?? 0);
    places[event] = place;
    moved[place] = (moved[place] ?? 0) + (event % 2 === 0 ? 1 : -1) * (mbps[event >> 1] ?? 0);
  }
  for (let place = 0, rate = 0, megabits = 0; place < sorted.length; place++) {
    if (place > 0) megabits += rate * ((sorted[place] ?? 0) - (sorted[place - 1] ?? 0));
    rate += moved[place] ?? 0;
    moved[place] = megabits;
  }
  return mbps.map((own, index) => {
    const from = places[2 * index] ?? 0;
    const to = places[2 * index + 1] ?? 0;
    if (from === to) return 0;
    return ((moved[to] ?? 0) - (moved[from] ?? 0)) / ((sorted[to] ?? 0) - (sorted[from] ?? 0)) - own;
  });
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
