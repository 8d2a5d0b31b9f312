import { expect, it } from 'vitest';
import runJob, { stateFrom } from '../../../offline/workers/job.js';
import { runJobs } from '../../../offline/workers/run-jobs.js';
import { logOf, record } from '../histories.js';

it('gives from workers what it gives without them, in the order of the jobs', async () => {
  // Enough routes to be worth the workers, of sizes that make them run out of order.
  const jobs = Array.from({ length: 60 }, (_, route) => {
    const records = Array(1 + (route % 3)).fill(record({ source: `site${route}` }));
    return { log: logOf(records), contending: new Float32Array(records.length) };
  });
  let workers = 0;
  process.on('worker', () => workers++);
  const shares = [];
  const states = await runJobs(jobs, (done, total) => shares.push(done / total));
  expect(workers).toBeGreaterThan(0);
  expect(states.map(stateFrom)).toEqual(jobs.map(runJob).map(stateFrom));
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
});
