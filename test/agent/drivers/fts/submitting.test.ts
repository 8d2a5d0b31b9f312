import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { filesOf, snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { failedNames, journalFiles, journalText, until } from '../../../support/copying.js';
import { FTS_DOUBLE, ftsClient, ftsDouble } from '../../../support/fts-double.js';
import { describeWith } from '../../../support/requirements.js';
import { setUp } from './harness.js';

const POST = /^POST \/jobs/;

function expectEachMovedOnce({ fts, source, destination }) {
  expect(snapshot(destination)).toEqual(snapshot(source));
  expect([...fts.moves.values()]).toEqual(Object.keys(snapshot(source)).map(() => 1));
}

/** Starts the command with the queue held, and signals it once `count` files are with FTS. */
async function stopWhileQueued(space, signal, count) {
  space.fts.maxActive = 0;
  const running = space.start('--cc', String(count));
  await until(() => space.submitted().filter(({ file_state }) => file_state === 'SUBMITTED').length >= count);
  running.kill(signal);
  return running;
}

async function drain({ fts }) {
  fts.maxActive = 10;
  await fts.idle();
}

describeWith(FTS_DOUBLE, 'submitting to the FTS3 test double', () => {
  it('moves each file once through lost replies and 503s, and again in a later copy', async () => {
    const space = await setUp(filesOf(4, 1000));
    space.fts.refuse(POST, 1);
    space.fts.loseReplies(POST, 1);
    space.fts.refuse(/^GET \/jobs/, 2);
    expect(await space.run({ cc: 2 })).toMatchObject({ files: 4, bytes: 4000, failed: [] });
    const tries = space.requests('POST').slice(0, 3);
    expect(tries.map(({ status }) => status)).toEqual([503, 200, 409]);
    expect(new Set(tries.map(({ body }) => body.params.sid)).size).toBe(1);
    expectEachMovedOnce(space);
    expect(journalFiles(space.home)).toEqual([]);

    expect(await space.run()).toMatchObject({ files: 4, failed: [] });
    expect([...space.fts.moves.values()]).toEqual([2, 2, 2, 2]);
  });

  it('reattaches after SIGKILL, and counts those jobs towards cc', async () => {
    const space = await setUp(filesOf(5, 1000));
    await stopWhileQueued(space, 'SIGKILL', 3);
    const polls = space.requests('GET').length;
    const second = space.run({ cc: 3 });
    await until(() => space.requests('GET').length > polls + 1);
    expect(space.submitted()).toHaveLength(3);
    space.fts.maxActive = 10;
    expect(await second).toMatchObject({ files: 5, failed: [] });
    expectEachMovedOnce(space);
  });

  it('finds in the archive a job that ended while it was away', async () => {
    const space = await setUp(filesOf(2, 1000));
    await stopWhileQueued(space, 'SIGKILL', 2);
    await drain(space);
    for (const id of [...space.fts.jobs.keys()]) space.fts.archive(id);
    expect((await space.run()).failed).toEqual([]);
    expectEachMovedOnce(space);
  });

  it('has the sid on disk before the server hears of it, and uses it again after SIGKILL', async () => {
    const space = await setUp(filesOf(2, 1000));
    let journal = '';
    const running = space.start('--cc', '2');
    space.fts.refuse(POST);
    space.fts.server.on('request', ({ method }) => {
      if (method === 'POST') journal ||= journalText(space.home) || 'nothing';
    });
    await until(() => space.requests('POST').length > 0);
    running.kill('SIGKILL');
    await running;
    expect((await space.run()).failed).toEqual([]);
    const [sid, ...others] = new Set(space.requests('POST').map(({ body }) => body.params.sid));
    expect([journal, others]).toEqual([expect.stringContaining(sid), []]);
    expectEachMovedOnce(space);
  });

  it("cancels its own jobs on Ctrl-C and spares the same user's others", async () => {
    const space = await setUp(filesOf(3, 1000), { maxActive: 0 });
    const client = await ftsClient(space.fts.url, space.fts.env.token);
    const files = [{ sources: [`${space.from}absent`], destinations: [`${space.to}other`] }];
    const { job_id: other } = await client.request('POST', '/jobs', { body: { files } });
    const { exitCode, stdout } = await stopWhileQueued(space, 'SIGINT', 3);
    expect([exitCode, JSON.parse(stdout).failed.length]).toEqual([130, 3]);
    for (const job of space.fts.jobs.values())
      expect(job.job_state).toBe(job.job_id === other ? 'SUBMITTED' : 'CANCELED');
    await drain(space);
    expect((await space.run()).failed).toEqual([]);
    expectEachMovedOnce(space);
  });

  it('cancels a job whose submission was under way at Ctrl-C', async () => {
    const space = await setUp({ a: 10 }, { maxActive: 0 });
    const interruption = new AbortController();
    space.fts.server.on('request', ({ method }) => method === 'POST' && interruption.abort());
    expect((await space.run({ signal: interruption.signal })).interrupted).toBe(true);
    expect(space.submitted()).toMatchObject([{ file_state: 'CANCELED' }]);
  });

  it('leaves its jobs running through an outage, says so, and takes them up later', async () => {
    const space = await setUp({ a: 10 });
    const refusal = /^GET \/jobs/;
    space.fts.refuse({ test: (request) => space.warnings.length < 2 && refusal.test(request) }, Infinity);
    expect((await space.run({ stallSeconds: 3 })).failed).toMatchObject([{ error: expect.stringContaining('503') }]);
    expect(space.warnings.at(-1)).toContain('may still be moving 1 file');
    expect((await space.run()).failed).toEqual([]);
    expectEachMovedOnce(space);
  });

  it('cancels an earlier job whose line now names another source', async () => {
    const space = await setUp({ a: 'old' });
    await stopWhileQueued(space, 'SIGKILL', 1);
    writeTree(space.source, { b: 'new' });
    space.writeList([[`${space.from}b`, `${space.to}a`]]);
    const second = space.run();
    await until(() => space.submitted().length === 2);
    space.fts.maxActive = 10;
    expect((await second).failed).toEqual([]);
    expect(space.submitted().map(({ file_state }) => file_state)).toEqual(['CANCELED', 'FINISHED']);
  });

  it.each(['endpoint', 'tool'])(
    'does not give another %s a file that FTS may be writing, until asked twice',
    async (kind) => {
      const space = await setUp({ a: 10 });
      await stopWhileQueued(space, 'SIGKILL', 1);
      const other = await ftsDouble();
      const options =
        kind === 'tool'
          ? { ftsEndpoint: undefined }
          : { ftsEndpoint: other.url, toolFlags: ['--capath', other.grid.certDir] };
      expect((await space.run(options)).failed).toMatchObject([
        { error: expect.stringContaining('an earlier run gave it') },
      ]);
      expect(snapshot(space.destination)).toEqual({});
      expect(await space.run(options)).toMatchObject({ files: 1, failed: [] });
    },
  );

  it("reports a destination that someone else's job is writing, and copies the rest", async () => {
    const space = await setUp({ busy: 10, free: 10 }, { duplicateCheck: true, maxActive: 0 });
    const client = await ftsClient(space.fts.url, space.fts.env.token);
    const files = [{ sources: [`${space.from}busy`], destinations: [`${space.to}busy`] }];
    await client.request('POST', '/jobs', { body: { files } });
    const copying = space.run({ cc: 2, retries: 0 });
    await until(() => space.requests('POST').length === 4);
    space.fts.maxActive = 10;
    const result = await copying;
    expect([result.files, failedNames(result), result.failed[0].error]).toEqual([
      1,
      ['busy'],
      expect.stringContaining('409'),
    ]);
  });

  it('retries what may pass, reports what failed for good or was cancelled, and then moves only those', async () => {
    const space = await setUp({ flaky: 10, denied: 10, cancelled: 10, fine: 10 });
    space.fts.failFiles(/flaky/, { times: 2 });
    space.fts.failFiles(/denied/, { recoverable: false, reason: 'SOURCE [13] Permission denied' });
    space.fts.cancelFiles(/cancelled/);
    expect((await space.run()).failed.map(({ error }) => error)).toEqual([
      expect.stringMatching(/^failed in FTS job .*Permission denied/),
      expect.stringMatching(/^cancelled in FTS job .*operator/),
    ]);
    expect(await space.run()).toMatchObject({ files: 2, failed: [] });
    expectEachMovedOnce(space);
  });

  it('submits again a job that the server has lost', async () => {
    const space = await setUp({ a: 10 }, { maxActive: 0 });
    const copying = space.run();
    await until(() => space.requests('GET').length > 0);
    space.fts.jobs.clear();
    space.fts.maxActive = 1;
    expect((await copying).failed).toEqual([]);
    expectEachMovedOnce(space);
  });

  it('stops at once when its credentials are refused', async () => {
    const space = await setUp(filesOf(30, 1));
    space.fts.refuse(POST, Infinity, 403);
    const { failed } = await space.run({ cc: 2 });
    expect(failed.map(({ error }) => error)).toEqual(Array(30).fill(expect.stringContaining('403')));
    expect([space.requests('POST').length, space.warnings]).toEqual([1, []]);
  });

  it('moves a finished file again when a rerun asks for checksums', async () => {
    const space = await setUp({ a: 10, b: 10 });
    rmSync(`${space.source}/b`);
    expect((await space.run()).files).toBe(1);
    expect((await space.run({ verify: 'checksum' })).files).toBe(1);
    expect((await space.run()).files).toBe(0);
  });
});
