import type { TransferRecord } from '../../logs/record.js';
import type { Store, Tally } from '../../logs/store/read.js';
import { contendingMbps } from '../load/contention.js';
import { appendRecords, type Route, type RouteLog, routeKey } from '../route/route-log.js';
import { groupBy, sumOf } from '../statistics.js';
import type { Job } from '../workers/job.js';
import { runJobs } from '../workers/run-jobs.js';
import { NO_NOTES, notedContention, withNoted } from './contention-notes.js';
import type { AnalysisState, StoredRoute } from './state-file.js';

/** With more of the store new, most routes would have to be learnt again anyway. */
const MOST_NEW = 0.2;
/** A route is learnt again when the store has replaced or deleted more of its records. */
const MOST_WITHDRAWN = 0.01;

export type Progress = (step: string, done: number, total: number) => void;

type Routes = Map<string, StoredRoute>;

/** Brings the routes of an earlier analysis up to date with the store, reading as little of it as will do. */
export async function updateRoutes(
  store: Store,
  earlier: AnalysisState | null,
  onProgress: Progress,
): Promise<{ routes: Routes; recordsRead: number }> {
  const all = store.all();
  const news = earlier && (await store.since(earlier.cursor));
  const isAdditive = earlier && news && news.count + news.withdrawn.length <= MOST_NEW * all.count;
  const routes: Routes = isAdditive ? earlier.routes : new Map();
  const { count, chunks } = isAdditive ? news : all;
  let recordsRead = 0;
  const read = async (from: AsyncIterable<TransferRecord[]>) => {
    const logs = new Map<string, RouteLog>();
    for await (const records of from) {
      appendRecords(logs, records);
      recordsRead += records.length;
      onProgress('Reading records', recordsRead, Math.max(count, recordsRead));
    }
    return logs;
  };

  const misfits = await addLogs(routes, [...(await read(chunks)).values()], onProgress);
  const replaced = withdraw(routes, isAdditive ? news.withdrawn : []);
  const wasThinned = isAdditive && (earlier.cursor.thinnings ?? 0) !== store.cursor.thinnings;
  const outdated = new Map([...misfits, ...replaced, ...(wasThinned ? expire(routes, await store.tally()) : [])]);
  const logs = await read(store.ofPaths([...outdated.values()]));
  await learnAgain(routes, [...outdated.keys()], logs, onProgress);
  return { routes, recordsRead };
}

/** Extends the routes that are known and learns the others, in place. Returns those that their logs did not fit. */
async function addLogs(routes: Routes, logs: RouteLog[], onProgress: Progress): Promise<Map<string, Route>> {
  const contending = contendingMbps(logs);
  const jobs = logs.map((log, index): Job => {
    const state = routes.get(routeKey(log))?.state;
    // A copy, because a worker would be sent the whole file that the state is a view of.
    return { log, contending: contending[index] as Float32Array, earlier: state && new Uint8Array(state) };
  });
  const states = await runJobs(jobs, (done, total) => onProgress('Fitting surfaces', done, total));
  const misfits = new Map<string, Route>();
  jobs.forEach(({ log, contending }, index) => {
    const key = routeKey(log);
    const before = routes.get(key) ?? { records: 0, withdrawn: 0, contention: NO_NOTES, state: new Uint8Array() };
    if (!states[index]) misfits.set(key, log);
    routes.set(key, {
      records: before.records + log.records,
      withdrawn: before.withdrawn,
      contention: withNoted(before.contention, log, contending),
      state: states[index] ?? before.state,
    });
  });
  return misfits;
}

/** Counts withdrawn records against their routes, in place. Returns the routes that now have too many. */
function withdraw(routes: Routes, records: TransferRecord[]): Map<string, Route> {
  const outdated = new Map<string, Route>();
  for (const [key, withdrawn] of groupBy(records, routeKey)) {
    const route = routes.get(key);
    if (route && isOutdatedByLosing(route, withdrawn.length)) outdated.set(key, withdrawn[0] as TransferRecord);
  }
  return outdated;
}

/** The same for deleted records, which are those that a route has more than the store. One with none left goes. */
function expire(routes: Routes, tallies: Tally[]): Map<string, Route> {
  const outdated = new Map<string, Route>();
  const standing = groupBy(tallies, routeKey);
  for (const [key, route] of routes) {
    const parts = standing.get(key);
    if (!parts) routes.delete(key);
    else if (isOutdatedByLosing(route, route.records - sumOf(parts, ({ records }) => records))) {
      outdated.set(key, parts[0] as Tally);
    }
  }
  return outdated;
}

function isOutdatedByLosing(route: StoredRoute, records: number): boolean {
  route.records -= records;
  route.withdrawn += records;
  return route.withdrawn > MOST_WITHDRAWN * route.records;
}

/** Replaces some routes by what their whole logs teach. One with no records left goes. */
async function learnAgain(routes: Routes, keys: string[], logs: Map<string, RouteLog>, onProgress: Progress) {
  const jobs: (Job & { key: string })[] = [];
  for (const key of keys) {
    const log = logs.get(key);
    if (log) jobs.push({ key, log, contending: notedContention(routes.get(key)?.contention ?? NO_NOTES, log) });
    else routes.delete(key);
  }
  const states = await runJobs(jobs, (done, total) => onProgress('Redoing clusters', done, total));
  jobs.forEach(({ key, log, contending }, index) => {
    const contention = withNoted(NO_NOTES, log, contending);
    routes.set(key, { records: log.records, withdrawn: 0, contention, state: states[index] as Uint8Array });
  });
}
