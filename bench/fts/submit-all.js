// What a user of FTS3 does without xfertune: submits a whole list with the default parameters, and waits.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openFtsClient } from '../../dist/agent/drivers/fts/rest/client.js';

const [endpoint, list] = process.argv.slice(2);
const pairs = readFileSync(list, 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(' '));
const files = pairs.map(([source, destination]) => ({ sources: [source], destinations: [destination] }));

const client = await openFtsClient({ endpoint });
const { job_id } = await client.request('POST', '/jobs', { body: { files, params: { retry: 3 } } });
let job;
do {
  await sleep(100);
  job = await client.request('GET', `/jobs/${job_id}`);
} while (!job.job_finished);
await client.close();
process.exitCode = job.job_state === 'FINISHED' ? 0 : 1;
