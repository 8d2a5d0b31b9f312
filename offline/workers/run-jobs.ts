import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sumOf } from '../statistics.js';
import runJob, { type Job } from './job.js';
import { workerEntry } from './worker-entry.js';

/** Each takes memory of its own, and a transfer node has other work to do. */
const MOST_WORKERS = 4;
/** Memory goes with the records being learnt, so very large routes take turns. */
const MOST_RECORDS_AT_ONCE = 500_000;
/**
 * A quarter more than the largest route needs. Left to itself V8 lets garbage grow to several times that. A roomy
 * young generation lets most of a route's objects die before they are copied.
 */
const HEAP = { maxOldGenerationSizeMb: 1200, maxYoungGenerationSizeMb: 96 };
/** Work is counted in records learnt. A route costs as much as many, whatever its size, and less to extend. */
const WORK_PER_ROUTE = { learning: 2000, extending: 200 };
/** Less is done before workers would have started and warmed up. */
const WORK_FOR_WORKERS = 100_000;

/** The results of some jobs, in their order. Large ones run in parallel workers. */
export async function runJobs(
  jobs: Job[],
  onProgress: (done: number, total: number) => void,
): Promise<(Uint8Array | null)[]> {
  if (jobs.length === 0) return [];
  const total = sumOf(jobs, workOf);
  let done = 0;
  onProgress(done, total);
  const results = new Map<Job, Uint8Array | null>();
  const finish = (job: Job, result: Uint8Array | null) => {
    results.set(job, result);
    done += workOf(job);
    onProgress(done, total);
  };
  if (total < WORK_FOR_WORKERS) {
    for (const job of jobs) finish(job, await nextTurn().then(() => runJob(job)));
  } else {
    await runInWorkers(jobs, finish);
  }
  return jobs.map((job) => results.get(job) ?? null);
}

const workOf = ({ log, earlier }: Job): number => log.records + WORK_PER_ROUTE[earlier ? 'extending' : 'learning'];

async function runInWorkers(jobs: Job[], finish: (job: Job, result: Uint8Array | null) => void): Promise<void> {
  const { Piscina } = await import('piscina');
  const largest = jobs.reduce((most, { log }) => Math.max(most, log.records), 1);
  const affordable = Math.max(1, Math.floor(MOST_RECORDS_AT_ONCE / largest));
  const workers = Math.min(availableParallelism(), MOST_WORKERS, affordable, jobs.length);
  const pool = new Piscina<Job, Uint8Array | null>({
    ...workerEntry('job', import.meta.url),
    minThreads: workers,
    maxThreads: workers,
    resourceLimits: HEAP,
  });
  try {
    // The largest go first, so that none is left running alone at the end.
    const bySize = jobs.toSorted((a, b) => workOf(b) - workOf(a));
    await Promise.all(bySize.map(async (job) => finish(job, await pool.run(job))));
  } finally {
    await pool.destroy();
  }
}
