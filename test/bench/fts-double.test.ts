import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { filesOf, snapshot } from '../../bench/support/dataset.js';
import { issueToken } from '../../bench/support/fts-double/tokens.js';
import { gridFtpServer, MiB, slowWayTo, until, workspace } from '../support/copying.js';
import { FTS_DOUBLE, ftsDouble } from '../support/fts-double.js';
import { describeWith } from '../support/requirements.js';

/** A caller that shares no code with the product's client. */
function caller(fts, { token, proxy } = { token: issueToken() }) {
  const identity = proxy && { cert: readFileSync(proxy), key: readFileSync(proxy) };
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const options = { headers, agent: false, ca: readFileSync(fts.grid.file('ca.pem')), ...identity };
  return async (method, path, body) => {
    const reply = await new Promise((resolve, reject) => {
      const sent = typeof body === 'string' ? body : JSON.stringify(body);
      request(fts.url + path, { ...options, method }, resolve)
        .on('error', reject)
        .end(sent);
    });
    const content = await text(reply);
    return {
      status: reply.statusCode,
      body: reply.headers['content-type'].includes('json') ? JSON.parse(content) : content,
    };
  };
}

const FILE = { sources: ['gsiftp://a.example/f'], destinations: ['gsiftp://b.example/f'] };
const UNKNOWN = '00000000-0000-4000-8000-000000000000';

describeWith(FTS_DOUBLE, 'the REST interface of the FTS3 double', () => {
  it('rejects jobs that break the contract', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    const call = caller(fts);
    const withFile = (fields) => ({ files: [{ ...FILE, ...fields }] });
    const withParams = (params, files = [FILE]) => ({ files, params });
    const replicas = { ...FILE, sources: [...FILE.sources, 'gsiftp://c.example/f'] };
    for (const job of [
      '{"files":',
      { files: [] },
      withFile({ destinations: undefined }),
      withFile({ sources: ['file:///etc/motd'] }),
      withFile({ sources: ['gsiftp://a.example'] }),
      withFile({ sources: [`gsiftp://a.example/${'x'.repeat(1100)}`] }),
      withFile({ metadata: 'x'.repeat(1025) }),
      withFile({ scitag: 64 }),
      withFile({ source_tokens: [issueToken()] }),
      withFile({ source_tokens: [issueToken()], destination_tokens: [issueToken({ aud: undefined })] }),
      withFile({ source_tokens: [issueToken()], destination_tokens: [issueToken({ iss: 'https://else.test/' })] }),
      withParams({ overwrite: 'true' }),
      withParams({ overwrite: true, overwrite_on_retry: true }),
      withParams({ id_generator: 'deterministic' }),
      withParams({ bring_online: 3600 }),
      withParams({ reuse: true }, [FILE, { ...FILE, sources: ['gsiftp://c.example/f'] }]),
      withParams({ reuse: true }, [replicas]),
      withParams({}, [replicas, FILE]),
    ]) {
      expect(await call('POST', '/jobs', job), JSON.stringify(job)).toMatchObject({
        status: 400,
        body: { status: '400 Bad Request' },
      });
    }
    expect((await call('POST', '/jobs', { delete: FILE.sources })).status).toBe(405);
    expect(fts.jobs.size).toBe(0);
    expect((await call('POST', '/jobs', withFile({}))).status).toBe(200);
  });

  it('derives an id from a sid, and takes each sid once in a VO', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    const job = { files: [FILE], params: { id_generator: 'deterministic', sid: 'sample-1' } };
    fts.refuse(/^POST/);
    expect(await caller(fts)('POST', '/jobs', job)).toEqual({ status: 503, body: expect.stringContaining('<html>') });
    expect(fts.jobs.size).toBe(0);
    fts.loseReplies(/^POST/);
    await expect(caller(fts)('POST', '/jobs', job)).rejects.toThrow('socket hang up');
    expect([...fts.jobs.keys()]).toEqual(['37daa971-8450-52d2-853a-3c18b484e690']);
    expect((await caller(fts, { token: issueToken({ sub: 'colleague' }) })('POST', '/jobs', job)).status).toBe(409);
    fts.duplicateCheck = true;
    expect((await caller(fts)('POST', '/jobs', { files: [FILE] })).status).toBe(409);
  });

  it('answers for several jobs at once, and cancels', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    const call = caller(fts);
    const { job_id } = (await call('POST', '/jobs', { files: [FILE], params: { priority: 9 } })).body;
    expect(await call('GET', `/jobs/${job_id},${UNKNOWN}?files=file_state,nonsense`)).toMatchObject({
      status: 207,
      body: [{ priority: 5, files: [{ file_state: 'SUBMITTED' }] }, { http_status: '404 Not Found' }],
    });
    expect((await call('GET', `/jobs/${UNKNOWN}`)).status).toBe(404);
    expect((await call('GET', `/jobs/${Array(250).fill(job_id)}`)).status).toBe(414);
    expect((await call('GET', '/jobs?limit=501')).status).toBe(400);
    expect((await call('DELETE', `/jobs/${job_id}`)).body.job_state).toBe('CANCELED');
    expect(await call('DELETE', `/jobs/${job_id}`)).toMatchObject({
      status: 200,
      body: { http_status: '304 Not Modified' },
    });
    expect((await call('GET', '/jobs?state_in=CANCELED')).body).toEqual([]);
    expect((await call('GET', '/jobs?state_in=CANCELED&time_window=1&fields=job_id')).body).toEqual([{ job_id }]);
    fts.archive(job_id);
    expect((await call('GET', `/jobs/${job_id}`)).status).toBe(404);
    expect((await call('GET', `/archive/${job_id}`)).body.files).toHaveLength(1);
  });

  it('lets each caller do only what it may', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    const as = (claims) => caller(fts, { token: issueToken(claims) });
    const { job_id } = (await as({})('POST', '/jobs', { files: [FILE] })).body;
    const link = { symbolicname: 'a-b', source: 'gsiftp://a.example', max_active: 8 };
    expect(await caller(fts, {})('GET', '/whoami')).toMatchObject({ status: 200, body: { user_dn: 'anon' } });
    expect((await caller(fts, {})('GET', '/jobs')).status).toBe(403);
    expect((await as({ exp: 1 })('GET', '/whoami')).status).toBe(401);
    expect((await caller(fts, { token: `${issueToken()}x` })('GET', '/whoami')).status).toBe(401);
    expect((await as({ 'wlcg.groups': ['/other'] })('DELETE', `/jobs/${job_id}`)).status).toBe(403);
    expect((await as({})('DELETE', '/jobs/all')).status).toBe(403);
    expect((await as({})('POST', '/config/links', link)).status).toBe(403);
    expect((await as({ sub: 'operator' })('POST', '/config/links', { ...link, min_active: 9 })).status).toBe(400);
    expect((await as({ sub: 'operator' })('POST', '/config/links', link)).status).toBe(201);
    const stranger = await ftsDouble();
    expect((await caller(fts, { proxy: stranger.env.proxy.X509_USER_PROXY })('GET', '/whoami')).status).toBe(403);
  });

  it('takes a job from a certificate only after a sound delegation', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    const { file } = fts.grid;
    const call = caller(fts, { proxy: fts.env.proxy.X509_USER_PROXY });
    const { user_dn, delegation_id } = (await call('GET', '/whoami')).body;
    const path = `/delegation/${delegation_id}`;
    expect(user_dn).toBe('/DC=org/O=Test/CN=User');
    expect((await call('POST', '/jobs', { files: [FILE] })).status).toBe(419);
    expect((await call('GET', '/delegation/0123456789abcdef')).status).toBe(403);
    expect((await call('GET', path)).body).toBeNull();

    writeFileSync(file('request.pem'), (await call('GET', `${path}/request`)).body);
    const userPem = readFileSync(file('user.pem'), 'utf8');
    const sign = async (subject, extensions = 'proxyCertInfo=critical,language:id-ppl-inheritAll') => {
      writeFileSync(file('extensions'), extensions);
      const flags = ['-in', 'request.pem', '-CA', 'user.pem', '-CAkey', 'user.key', '-extfile', 'extensions'];
      return `${(await execa('openssl', ['x509', '-req', ...flags, '-days', '1', '-subj', subject], { cwd: file('') })).stdout}\n`;
    };
    const put = async (pem) => (await call('PUT', `${path}/credential`, pem)).status;
    const sound = await sign(`${user_dn}/CN=1`);
    expect(await put(sound)).toBe(400);
    expect(await put((await sign('/O=Dummy/CN=1')) + userPem)).toBe(400);
    expect(await put((await sign(`${user_dn}/CN=1`, 'keyUsage=digitalSignature')) + userPem)).toBe(400);
    expect(await put(readFileSync(file('proxy.pem'), 'utf8').replace(/-+BEGIN[A-Z ]+KEY.*KEY-+/s, ''))).toBe(400);
    expect(await put(sound + userPem)).toBe(201);
    expect((await call('POST', '/jobs', { files: [FILE] })).status).toBe(200);
    fts.delegations.get(delegation_id).expires = Date.now() + 59 * 60_000;
    expect((await call('POST', '/jobs', { files: [FILE] })).status).toBe(419);
  });
});

describeWith(FTS_DOUBLE, 'the transfers of the FTS3 double', () => {
  async function setUp(tree, options) {
    const space = workspace(tree);
    const [fts, server] = await Promise.all([ftsDouble(options), gridFtpServer()]);
    const pair = (name, origin = server.origin) => ({
      sources: [`${origin}${space.source}/${encodeURI(name)}`],
      destinations: [`${origin}${space.destination}/${encodeURI(name)}`],
    });
    const submit = async (files, params) =>
      fts.jobs.get((await caller(fts)('POST', '/jobs', { files, params })).body.job_id);
    const run = async (files, params) => {
      const job = await submit(files, params);
      await fts.idle();
      return job;
    };
    return { ...space, fts, server, pair, submit, run };
  }
  const states = ({ files }) => files.map(({ file_state }) => file_state);

  it.each([false, true])('copies each file once, within the limit of the link (reuse: %s)', async (reuse) => {
    const tree = { ...filesOf(4, 50_000, 'a/b/'), [`odd *${' '.repeat(200)}name`]: 5, empty: 0 };
    const { fts, source, destination, pair, run } = await setUp(tree, { maxActive: 2 });
    const job = await run(
      Object.keys(tree).map((name) => pair(name)),
      { reuse, nostreams: 3, verify_checksum: true },
    );
    expect(job).toMatchObject({ job_state: 'FINISHED', job_type: reuse ? 'Y' : 'N' });
    expect(snapshot(destination)).toEqual(snapshot(source));
    expect([...fts.moves.values()]).toEqual([1, 1, 1, 1, 1, 1]);
    expect(fts.peakActive).toBe(reuse ? 1 : 2);
    const [{ filesize, throughput, tx_duration, internal_file_params }] = job.files;
    expect([filesize, Math.round(throughput * tx_duration * MiB)]).toEqual([50_000, 50_000]);
    expect(internal_file_params).toContain('nostreams:3');
  });

  it('goes on with a reuse job after a file fails in it', async () => {
    const { destination, pair, run } = await setUp({ a: 10, 'blocked/b': 10, c: 10 });
    writeFileSync(join(destination, 'blocked'), '');
    const job = await run(
      ['a', 'absent', 'blocked/b', 'c'].map((name) => pair(name)),
      { reuse: true },
    );
    expect([job.job_state, ...states(job)]).toEqual(['FINISHEDDIRTY', 'FINISHED', 'FAILED', 'FAILED', 'FINISHED']);
    expect(job.files[1]).toMatchObject({ reason: expect.stringMatching(/^SOURCE \[2\]/), recoverable: false });
  });

  it('overwrites only when told to, and removes what fails its checksum', async () => {
    const { fts, source, destination, pair, run } = await setUp({ a: 9 });
    const target = join(destination, 'a');
    writeFileSync(join(source, 'a'), 'Wikipedia');
    writeFileSync(target, 'old');
    expect((await run([pair('a')])).files[0].reason).toMatch(/^DESTINATION \[17\]/);
    expect(
      (await run([{ ...pair('a'), checksum: 'ADLER32:1' }], { overwrite: true, verify_checksum: true })).job_state,
    ).toBe('FAILED');
    expect(readFileSync(target, 'utf8')).toBe('old');
    expect((await run([{ ...pair('a'), checksum: 'ADLER32:11E60398' }], { overwrite: true })).job_state).toBe(
      'FINISHED',
    );
    fts.corruptFiles(/a$/);
    expect((await run([pair('a')], { overwrite: true, verify_checksum: true })).files[0].reason).toContain('CHECKSUM');
    expect(existsSync(target)).toBe(false);
  });

  it('retries, tries other replicas, and cancels on cue', async () => {
    const { fts, pair, run } = await setUp({ a: 1, b: 1, c: 1, d: 1 });
    fts.failFiles(/a$/);
    fts.failFiles(/b$/, { recoverable: false });
    fts.cancelFiles(/c$/);
    const job = await run(
      ['a', 'b', 'c'].map((name) => pair(name)),
      { retry: 1 },
    );
    expect([job.files[0].retry, ...states(job)]).toEqual([1, 'FINISHED', 'FAILED', 'CANCELED']);
    const replicas = await run([{ ...pair('d'), sources: ['absent', 'd', 'a'].flatMap((name) => pair(name).sources) }]);
    expect([replicas.job_state, ...states(replicas)]).toEqual(['FINISHED', 'FAILED', 'FINISHED', 'NOT_USED']);
  });

  it('stops a cancelled file, and removes its part', async () => {
    const { fts, server, destination, pair, submit } = await setUp({ a: MiB }, { queueDelayMs: 60_000 });
    const job = await submit([pair('a', `ftp://127.0.0.1:${await slowWayTo(server.port, { rttMs: 200 })}`)]);
    expect((await caller(fts)('GET', `/jobs/${job.job_id}`)).body.job_state).toBe('SUBMITTED');
    fts.queueDelayMs = 0;
    await until(() => job.files[0].file_state === 'ACTIVE');
    server.signal('SIGSTOP');
    writeFileSync(join(destination, 'a'), 'part');
    await caller(fts)('DELETE', `/jobs/${job.job_id}`);
    await fts.idle();
    expect([job.job_state, fts.moves.size, snapshot(destination)]).toEqual(['CANCELED', 0, {}]);
  });
});
