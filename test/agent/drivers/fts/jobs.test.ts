import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { Job } from '../../../../agent/drivers/fts/job.js';
import { Server } from '../../../../agent/drivers/fts/jobs/server.js';
import { readJobs } from '../../../../agent/drivers/fts/jobs/status.js';
import { jobIdOf, readTicket } from '../../../../agent/drivers/fts/jobs/ticket.js';
import { verdictOn } from '../../../../agent/drivers/fts/jobs/verdict.js';

const piece = { target: 'davs://b/f', size: null };
const jobOf = (job_state, ...rows) => ({
  job_id: 'j',
  job_state,
  files: rows.map((row) => ({ dest_surl: piece.target, ...row })),
});
const verdictIn = (job) => verdictOn(piece, job.files, job);

it("works out a job's id as the server does", () => {
  const identity = { baseId: '01874efb-4735-4595-bc9c-591aef8240c9', vos: ['dteam'] };
  expect(jobIdOf('sample-1', identity)).toBe('37daa971-8450-52d2-853a-3c18b484e690');
});

it('takes no ticket whose id could cancel other jobs', () => expect(readTicket('all sid https://fts')).toBeNull());

it.each([
  ['SOURCE [2] No such file or directory', null, 'permanent'],
  ['TRANSFER [110] Operation timed out', null, 'transient'],
  ['TRANSFER [70] Proxy expired', false, 'permanent'],
  ['DESTINATION [28] No space left on device', false, 'fatal'],
  ['TRANSFER [70] 421 Too many connections', true, 'refused'],
  ['TRANSFER [5] Source and destination ADLER32 checksum do not match', false, 'transient'],
])('sorts the failure %s', (reason, recoverable, kind) => {
  expect(verdictIn(jobOf('ACTIVE', { file_state: 'FAILED', reason, recoverable })).error.kind).toBe(kind);
});

it('keeps a token out of a reason', () => {
  const { error } = verdictIn(jobOf('FAILED', { file_state: 'FAILED', reason: 'bad eyJhbGc.eyJzdWI.c2ln here' }));
  expect(error.message).toMatch(/bad \*\*\* here$/);
});

it('waits for spare replicas, and takes no finished job for a finished file', () => {
  expect(verdictIn(jobOf('ACTIVE', { file_state: 'FAILED' }, { file_state: 'NOT_USED' }))).toBeNull();
  expect(verdictIn(jobOf('FINISHED')).error.message).toContain('without a result');
});

it('holds back a cancelled file until its transfer has stopped', () => {
  const item = { piece };
  const job = new Job([item], null);
  expect(job.review(jobOf('CANCELED', { file_state: 'CANCELED', start_time: 5 }))).toEqual([]);
  expect(job.review(jobOf('CANCELED', { file_state: 'CANCELED', start_time: 5, finish_time: 6 }))).toEqual([
    [item, null],
  ]);
});

it('obeys Retry-After beyond its own time-out, and asks after 100 jobs a request', async () => {
  const asked = [];
  const web = createServer(({ url }, response) => {
    if (url === '/whoami') return response.end('{}');
    if (asked.push(performance.now()) === 1) return response.writeHead(429, { 'retry-after': '3' }).end();
    const ids = /\/jobs\/(.*)\?/.exec(url)[1].split(',');
    response.end(JSON.stringify(ids.map((job_id) => ({ ...jobOf('ACTIVE'), job_id }))));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void web.close());
  await once(web, 'listening');
  const endpoint = `http://127.0.0.1:${web.address().port}`;
  const server = new Server({ endpoint, timeoutSeconds: 2.5, env: { BEARER_TOKEN: 'token' } }, () => {});
  onTestFinished(() => server.close());
  expect(
    (
      await readJobs(
        server,
        Array.from({ length: 150 }, (_, index) => `j${index}`),
      )
    ).size,
  ).toBe(150);
  expect(asked).toHaveLength(3);
  expect(asked[1] - asked[0]).toBeGreaterThan(2990);
});
