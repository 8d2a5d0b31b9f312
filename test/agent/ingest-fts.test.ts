import { afterEach, expect, it, vi } from 'vitest';
import { homeMark } from '../../agent/drivers/fts/rest/home-mark.js';
import { ingestFts } from '../../agent/ingest-fts.js';
import { succeed, xfertune } from '../../bench/support/command.js';
import { buildJob } from '../../bench/support/fts-double/build-job.js';
import { ftsTime } from '../../bench/support/fts-double/model.js';
import { FTS_DOUBLE, ftsDouble } from '../support/fts-double.js';
import { describeWith } from '../support/requirements.js';
import { scratchFolder } from '../support/scratch.js';

const USER = { user_dn: 'colleague', vos: ['dteam'], delegation_id: '1', method: 'oauth2' };
const MINUTE_MS = 60_000;
const NOW = Math.floor(Date.now() / 1000) * 1000;

/** Files that waited an hour in the queue, and then moved together for 10 s. */
function addFinishedJob(fts, minutesAgo, { files = 4, job_metadata } = {}) {
  const start = NOW - minutesAgo * MINUTE_MS;
  const pairs = Array.from({ length: files }, (_, index) => ({
    sources: [`gsiftp://a.example:2811/${minutesAgo}/${index}`],
    destinations: [`gsiftp://b.example/${minutesAgo}/${index}`],
  }));
  const job = buildJob({ files: pairs, params: { nostreams: 2, job_metadata } }, USER);
  const finish_time = ftsTime(start + 12_000);
  Object.assign(job, {
    job_state: 'FINISHED',
    submit_time: ftsTime(start - 60 * MINUTE_MS),
    job_finished: finish_time,
  });
  for (const file of job.files) {
    Object.assign(file, {
      file_state: 'FINISHED',
      filesize: 25e6,
      start_time: ftsTime(start),
      finish_time,
      tx_duration: 10,
    });
  }
  fts.jobs.set(job.job_id, job);
  return job;
}

describeWith(FTS_DOUBLE, 'pulling jobs from FTS', () => {
  afterEach(() => vi.unstubAllEnvs());

  async function setUp() {
    const fts = await ftsDouble();
    const home = scratchFolder();
    for (const [name, value] of Object.entries(fts.env.token)) vi.stubEnv(name, value);
    return { fts, home, pull: (options) => ingestFts({ ftsEndpoint: fts.url, home, ...options }) };
  }

  it('stores the time spent moving, once, and hands the server no proxy', async () => {
    const { fts, home } = await setUp();
    addFinishedJob(fts, 5);
    const pull = (...flags) => xfertune(['ingest', '--fts-endpoint', fts.url, '--home', home, ...flags], fts.env.proxy);
    expect((await pull('--rtt-ms', '40')).stdout).toMatch(/^Pulled 1 job\. Added 1 record/);
    expect(JSON.parse((await pull('--json')).stdout)).toMatchObject({ jobs: 1, added: 0, duplicates: 1, rejected: 0 });
    expect((await succeed(['export', '--home', home])).split('\n').slice(1)).toEqual([
      expect.stringContaining(',a.example,b.example,,40,,4,100000000,4,2,,10,80,fts'),
    ]);
    expect(fts.requests.filter(({ method, path }) => method !== 'GET' || path.includes('delegation'))).toEqual([]);
  });

  it("leaves out the jobs of this home's copies, and takes those of another's", async () => {
    const { fts, home, pull } = await setUp();
    addFinishedJob(fts, 5, { job_metadata: { xfertune: homeMark(home) } });
    expect(await pull()).toMatchObject({ jobs: 0, ownJobs: 1, added: 0 });
    expect(await pull({ home: scratchFolder() })).toMatchObject({ jobs: 1, ownJobs: 0, added: 1 });
  });

  it('takes more jobs than one page or one request holds, within the window, through failures', async () => {
    const { fts, pull } = await setUp();
    for (let minutes = 1; minutes <= 520; minutes++) addFinishedJob(fts, minutes, { files: minutes === 7 ? 4000 : 1 });
    addFinishedJob(fts, 11 * 60);
    fts.refuse(/state_in/);
    fts.loseReplies(/files=/);
    expect(await pull({ ftsHours: 10 })).toMatchObject({ jobs: 520, added: 520, rejected: 0 });
    expect(fts.requests.length).toBeLessThan(40);
  });

  it('follows a job into the archive, and names those that it cannot use', async () => {
    const { fts, pull } = await setUp();
    const [archived, gone, damaged] = [5, 10, 15].map((minutes) => addFinishedJob(fts, minutes));
    damaged.files[0].start_time = null;
    damaged.files[1].file_state = 'FAILED';
    fts.server.prependListener('request', ({ url }) => {
      if (!url.includes('files=')) return;
      fts.archive(archived.job_id);
      fts.jobs.delete(gone.job_id);
    });
    const onWarning = vi.fn();
    const rejections = [{ file: `${fts.url}/jobs/${damaged.job_id}`, reason: expect.stringContaining('start_time') }];
    expect(await pull({ onWarning })).toMatchObject({ jobs: 2, added: 2, skipped: 1, rejections });
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining(gone.job_id)]]);
  });

  it('adds nothing if the pull breaks off', async () => {
    const { fts, pull } = await setUp();
    const jobs = Array.from({ length: 30 }, (_, index) => addFinishedJob(fts, index + 1));
    fts.refuse(new RegExp(jobs[29].job_id), 1, 401);
    await expect(pull()).rejects.toThrow('401');
    expect(await pull()).toMatchObject({ added: 30, duplicates: 0 });
  });
});

it.each([
  [['--fts-hours', '3'], '--fts-hours needs --fts-endpoint'],
  [['--fts-endpoint', 'https://localhost', '--fts-hours', '0.5'], '--fts-hours: expected a whole number'],
  [['--fts-endpoint', ''], '--fts-endpoint: expected a URL'],
])('refuses the arguments %j', async (args, message) => {
  const refusal = { exitCode: 2, stderr: expect.stringContaining(message) };
  expect(await xfertune(['ingest', ...args, '--home', scratchFolder()])).toMatchObject(refusal);
});
