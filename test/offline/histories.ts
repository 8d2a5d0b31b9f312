import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { appendRecords } from '../../offline/route/route-log.js';

export const MB = 1e6;
export const PATH = { source: 'a.example.org', destination: 'b.example.net' };
export const NO_LINK = { bandwidthMbps: null, rttMs: null, bufferBytes: null };
export const LAB_SWEEP = fileURLToPath(new URL('../../bench/lab/sweep.csv', import.meta.url));
export const QUICK = { seed: 1, numRuns: 60 };

export const numberIn = (min, max) => fc.double({ min, max, noNaN: true });
export const queryFor = (fileBytes, more = {}) => ({ ...PATH, files: 1000, bytes: 1000 * fileBytes, ...more });

export function record(fields = {}) {
  const { files = 1000, fileBytes = 10 * MB, ...rest } = fields;
  const link = { bandwidthMbps: 1000, rttMs: 40, bufferBytes: 500_000 };
  const run = { start: null, tool: null, durationSeconds: null, cc: 8, p: 2, pp: 4, throughputMbps: 500 };
  return { ...PATH, ...link, ...run, files, bytes: files * fileBytes, ...rest };
}

/** A 1 Gbit/s link with a window of 100 Mbps, shared by stream. On purpose it is not the form that the product fits. */
export function trueMbps({ cc, p, pp }, fileBytes = 10 * MB, rivals = 0) {
  const megabits = (fileBytes * 8) / 1e6;
  const demand = (cc * megabits) / (megabits / (100 * p) + 0.08 / (1 + pp) + 0.002);
  const streams = cc * p;
  return Math.min(demand, (900 * streams) / (streams + rivals)) * Math.exp(-streams / 600);
}

export const GRID = [1, 2, 4, 8, 16, 32].flatMap((cc) =>
  [1, 2, 4, 8].flatMap((p) => [0, 2, 8].map((pp) => ({ cc, p, pp }))),
);

/** One run of each setting, in a shuffled order. */
export function sweep({ settings = GRID, fileBytes = 10 * MB, rivals = 0, noise = 0.04, seed = 1, ...fields } = {}) {
  const gaussian = gaussians(seed);
  return settings
    .map((setting) => ({ setting, rank: gaussian() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ setting }) => {
      const throughputMbps = trueMbps(setting, fileBytes, rivals) * Math.exp(noise * gaussian());
      return record({ ...setting, fileBytes, throughputMbps, ...fields });
    });
}

export const sweeps = (count, fields = {}) =>
  Array.from({ length: count }, (_, index) => sweep({ seed: index + 1, ...fields })).flat();

/** Spreads runs evenly over some days. */
export const dated = (runs, firstDay, lastDay) =>
  runs.map((run, index) => {
    const day = firstDay + ((lastDay - firstDay) * index) / runs.length;
    return { ...run, start: Math.round(Date.UTC(2020, 0, 1) + day * 86_400_000), durationSeconds: 1 };
  });

/** The same runs behind a policer that allows 100 Mbps and punishes streams. */
export const policed = (runs) =>
  runs.map((run) => ({ ...run, throughputMbps: Math.min(run.throughputMbps, 100) / (1 + (run.cc * run.p) / 30) }));

/** Of records that share a route. */
export function logOf(records) {
  const logs = new Map();
  appendRecords(logs, records);
  return [...logs.values()][0];
}

/** Two sweeps at each of three loads. */
export const loadedHistory = (noise = 0.04) =>
  [0, 40, 250, 40, 0, 250].flatMap((rivals, index) => sweep({ rivals, noise, seed: index + 1 }));

export function gaussians(seed) {
  let state = seed * 7919;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export function fractionOfBest(setting, fileBytes = 10 * MB, rivals = 0) {
  return trueMbps(setting, fileBytes, rivals) / Math.max(...GRID.map((other) => trueMbps(other, fileBytes, rivals)));
}

export const HOUR_MS = 3_600_000;

/** Runs of the whole grid, evenly spaced up to `end`. Each meets the rivals of its own time. */
export function underLoad(
  rivalsAt,
  { days = 12, perDay = 72, end = Date.UTC(2020, 0, 15), noise = 0.05, ...fields } = {},
) {
  return sweeps(Math.ceil((days * perDay) / GRID.length), { noise, ...fields }).map((run, index, all) => {
    const start = Math.round(end - ((all.length - index) * 24 * HOUR_MS) / perDay);
    const throughputMbps = (run.throughputMbps * trueMbps(run, 10 * MB, rivalsAt(start))) / trueMbps(run);
    return { ...run, start, durationSeconds: 10, throughputMbps };
  });
}

/** Busy from 08:00 to 18:00 UTC. */
export const officeHours = (time) => (new Date(time).getUTCHours() >= 8 && new Date(time).getUTCHours() < 18 ? 100 : 0);
