import { X509Certificate } from 'node:crypto';
import { copyFileSync, readFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { snapshot } from '../../../../../bench/support/dataset.js';
import { gridFtpServer, workspace } from '../../../../support/copying.js';
import { FTS_DOUBLE, ftsClient, ftsDouble } from '../../../../support/fts-double.js';
import { describeWith } from '../../../../support/requirements.js';

const JOB = { files: [{ sources: ['gsiftp://a.example/f'], destinations: ['gsiftp://b.example/f'] }] };
const HOUR_MS = 3_600_000;

const submit = (client, body = JOB) => client.request('POST', '/jobs', { body });
const delegationsTo = (fts) => fts.requests.filter(({ method }) => method === 'PUT').length;
const held = (fts) => [...fts.delegations.values()][0];
const hoursHeld = (fts) => (held(fts).expires - Date.now()) / HOUR_MS;

describeWith([...FTS_DOUBLE, 'grid-proxy-info'], 'delegation to FTS', () => {
  async function withProxy(...flags) {
    const fts = await ftsDouble({ maxActive: 0 });
    const proxy = await fts.grid.proxy('mine.pem', ...flags);
    return { fts, proxy, open: (options) => ftsClient(fts.url, { ...fts.env.proxy, X509_USER_PROXY: proxy }, options) };
  }

  it('hands over a proxy that a real GridFTP server accepts', async () => {
    const fts = await ftsDouble();
    const { source, destination } = workspace({ a: 1000 });
    const origin = `gsiftp://localhost:${(await gridFtpServer([], fts.grid.serverEnv)).port}`;
    const files = [{ sources: [`${origin}${source}/a`], destinations: [`${origin}${destination}/a`] }];
    const { job_id } = await submit(await ftsClient(fts.url, fts.env.proxy), { files });
    await fts.idle();
    expect(fts.jobs.get(job_id).files[0]).toMatchObject({ file_state: 'FINISHED', reason: '' });
    expect(snapshot(destination)).toEqual(snapshot(source));
    expect(hoursHeld(fts)).toBeCloseTo(7, 1);
  });

  it('delegates once for requests made together, and again after a 419', async () => {
    const { fts, open } = await withProxy();
    const client = await open();
    await Promise.all([submit(client), submit(client), submit(client)]);
    await submit(await open());
    expect(delegationsTo(fts)).toBe(1);
    fts.delegations.clear();
    await submit(client);
    expect([delegationsTo(fts), fts.jobs.size]).toEqual([2, 5]);
    fts.refuse(/^POST/, 2, 419);
    await expect(submit(client)).rejects.toMatchObject({ kind: 'fatal', status: 419 });
  });

  it('never outlasts the proxy, and renews from a new one while it watches', async () => {
    const { fts, proxy, open } = await withProxy('-valid', '1:30');
    const client = await open();
    const { job_id } = await submit(client);
    await client.request('GET', `/jobs/${job_id}`);
    expect([delegationsTo(fts), held(fts).expires]).toEqual([
      1,
      Date.parse(new X509Certificate(readFileSync(proxy)).validTo),
    ]);
    copyFileSync(fts.env.proxy.X509_USER_PROXY, proxy);
    await client.request('GET', `/jobs/${job_id}`);
    expect(hoursHeld(fts)).toBeCloseTo(7, 1);
  });

  it('submits nothing with under an hour left, yet still reads', async () => {
    const { fts, open } = await withProxy('-valid', '0:30');
    const client = await open();
    await expect(submit(client)).rejects.toMatchObject({ kind: 'fatal', message: expect.stringContaining('an hour') });
    expect([await client.request('GET', '/jobs'), delegationsTo(fts)]).toEqual([[], 0]);
  });

  it('gives a reader no proxy', async () => {
    const { fts, open } = await withProxy();
    await (await open({ delegates: false })).request('GET', '/jobs');
    expect(fts.requests.map(({ path }) => path)).toEqual(['/whoami', '/jobs']);
  });

  it('keeps a limited proxy limited', async () => {
    const { fts, open } = await withProxy('-limited');
    await submit(await open());
    const { stdout } = await execa('grid-proxy-info', ['-type', '-f', held(fts).file], { env: fts.env.proxy });
    expect(stdout).toBe('RFC 3820 compliant limited proxy');
  });

  it('delegates from a plain certificate with an elliptic key', async () => {
    const fts = await ftsDouble({ maxActive: 0 });
    await submit(await ftsClient(fts.url, fts.grid.serverEnv));
    expect(hoursHeld(fts)).toBeCloseTo(7, 1);
  });
});
