import { once } from 'node:events';
import { readdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createRcloneDriver } from '../../../../agent/drivers/rclone/driver.js';
import { toLocation } from '../../../../agent/location.js';
import { xfertune } from '../../../../bench/support/command.js';
import { filesOf, snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { copy } from '../../../../index.js';
import { failedNames, journalText, MiB, processesMarked, until, workspace } from '../../../support/copying.js';
import { startHttpServer } from '../../../support/http-server.js';
import { REMOTES, rcloneServer, withEmptyRcloneConfig } from '../../../support/rclone.js';
import { describeWith } from '../../../support/requirements.js';
import { startNginx } from '../../../support/web-servers.js';

withEmptyRcloneConfig();

async function download(tree, serverOptions) {
  const space = workspace(tree);
  const server = await startHttpServer(space.root, serverOptions);
  const ends = { source: `:http,url='${server.url}':source/`, destination: space.destination, home: space.home };
  const expectWhole = () => expect(snapshot(space.destination)).toEqual(snapshot(space.source));
  return { ...space, server, expectWhole, run: (options) => copy({ ...ends, ...options }) };
}

describeWith(['rclone', 'nginx'], 'rclone from nginx', () => {
  it('reports a file of an index that rclone alone would drop in silence', async () => {
    const { root, destination, home } = workspace({ open: 10, locked: 10 });
    const url = await startNginx(root, 'location = /source/locked { return 403; }');
    const result = await copy({ source: `:http,url='${url}':source/`, destination, home });
    expect([result.files, failedNames(result)]).toEqual([1, ['locked']]);
  });
});

describeWith(['rclone'], 'rclone from a web server', () => {
  it('fetches a small file without a second look, and keeps its time', async () => {
    const { source, destination, server, run } = await download(filesOf(40, 1000));
    utimesSync(join(source, 'f00001'), 1e9, 1e9);
    expect((await run()).files).toBe(40);
    expect(server.requests.filter(({ url }) => url.endsWith('f00001')).map(({ method }) => method)).toEqual([
      'HEAD',
      'GET',
    ]);
    expect(statSync(join(destination, 'f00001')).mtimeMs).toBe(1e12);
  });

  it('moves a large file in parts though it hides among small ones', async () => {
    const intercept = (request, _, serve) =>
      serve(
        request.url.endsWith('f00001') && request.method === 'GET' && !request.headers.range
          ? { stallAfter: 9 * MiB }
          : {},
      );
    const { run, expectWhole } = await download({ ...filesOf(20, 10), f00001: 40 * MiB }, { intercept });
    expect((await run({ p: 2, retries: 0 })).failed).toEqual([]);
    expectWhole();
  });

  it('does not piece a file together from a server that ignores ranges', async () => {
    const { run, expectWhole } = await download({ big: 40 * MiB }, { ranges: false });
    expect((await run({ p: 4 })).failed).toEqual([]);
    expectWhole();
  });

  it.each([{ cutAfter: 500 }, { stallAfter: 500 }])('tries again after %j', async (fault) => {
    let faults = 1;
    const intercept = ({ method, url }, _, serve) =>
      serve(method === 'GET' && url.endsWith('/a') && faults-- > 0 ? fault : {});
    const { run, expectWhole } = await download({ a: 1000, b: 1000 }, { intercept });
    expect((await run({ stallSeconds: 3 })).failed).toEqual([]);
    expect(faults).toBeLessThan(0);
    expectWhole();
  });

  it('starts over when the source changes under it', async () => {
    let edits = 1;
    const intercept = ({ headers }, _, serve) => {
      if (/^bytes=[1-9]\d{6,}-/.test(headers.range) && journalText(home).includes('"stored"') && edits-- > 0) {
        writeTree(source, { big: 30 * MiB }, 'second edition');
        utimesSync(join(source, 'big'), 1e9, 1e9);
      }
      serve();
    };
    const { source, home, run, expectWhole } = await download({ big: 30 * MiB }, { intercept });
    expect((await run({ maxStreams: 2 })).failed).toEqual([]);
    expect(edits).toBeLessThan(1);
    expectWhole();
  });

  it('fetches a file again that changed as it was sent, though its size was not known before', async () => {
    let fetches = 0;
    const intercept = ({ method, url }, _, serve) => {
      if (method === 'GET' && url.endsWith('f00001') && fetches++ === 0) utimesSync(join(source, 'f00001'), 1e9, 1e9);
      serve();
    };
    const { source, run } = await download({ ...filesOf(20, 10), f00001: 2 * MiB }, { intercept });
    expect((await run({ p: 1 })).failed).toEqual([]);
    expect(fetches).toBe(2);
  });

  it('keeps requests within --max-streams', async () => {
    let [open, peak] = [0, 0];
    const intercept = (_, __, serve) => {
      peak = Math.max(peak, ++open);
      setTimeout(() => [open--, serve()], 20);
    };
    const { run, expectWhole } = await download({ ...filesOf(40, 1000), big: 6 * MiB }, { intercept });
    await run({ maxStreams: 3 });
    expect(peak).toBe(3);
    expectWhole();
  });
});

describeWith(['rclone', 'sshd', 'ssh-keygen'], 'rclone over SFTP', () => {
  it('reports a dangling link', async () => {
    const { source, destination, home } = workspace({ a: 10 });
    symlinkSync('nowhere', join(source, 'dangling'));
    const result = await copy({ source: await REMOTES.sshd(source), destination, home });
    expect([result.files, failedNames(result)]).toEqual([1, ['dangling']]);
  });

  it('replaces a file of the same size and time', async () => {
    const { source, destination, home } = workspace({ a: 'new' });
    writeTree(destination, { a: 'old' });
    for (const folder of [source, destination]) utimesSync(join(folder, 'a'), 1e9, 1e9);
    await copy({ source: `${source}/`, destination: await REMOTES.sshd(destination), home });
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.each(['SIGINT', 'SIGKILL'])('loses no old file to %s amid replacing, and later clears up', async (signal) => {
    const { source, destination, home } = workspace(filesOf(12, 1000));
    writeTree(destination, filesOf(12, 10));
    const command = ['copy', `${source}/`, await REMOTES.sshd(destination, { rttMs: 20 }), '--home', home, '--cc=4'];
    const names = () => readdirSync(destination).filter((name) => name.startsWith('f'));
    const running = xfertune(command);
    await until(() => names().length < 12 || running.exitCode !== null);
    running.kill(signal);
    await running;
    const asides = readdirSync(destination).filter((name) => name.endsWith('.old'));
    expect(names().length + (signal === 'SIGKILL' ? asides.length : 0)).toBeGreaterThanOrEqual(12);
    expect((await xfertune(command)).exitCode).toBe(0);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('copies from one remote to another', async () => {
    const { source, destination, home } = workspace({ 'x/a': 10, big: 6 * MiB });
    const ends = { source: await REMOTES.webdav(source), destination: await REMOTES.sshd(destination) };
    expect(await copy({ ...ends, home, verify: 'checksum' })).toMatchObject({ files: 2, failed: [] });
    expect(snapshot(destination)).toEqual(snapshot(source));
  });
});

describeWith(['rclone'], 'rclone', () => {
  it('is started again if it dies', async () => {
    const { root, source, destination, home } = workspace(filesOf(60, 1000));
    const from = await REMOTES.webdav(source, { rttMs: 40 });
    vi.stubEnv('TEST_MARK', root);
    const copying = copy({ source: from, destination, home, cc: 2 });
    await until(() => journalText(home).includes('"done"'));
    const [daemon] = processesMarked(`TEST_MARK=${root}`);
    process.kill(Number(daemon), 'SIGKILL');
    expect((await copying).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('outwaits a WebDAV folder that is locked, and spends no retry on it', async () => {
    const { source, destination, home } = workspace({ a: 10, b: 10 });
    const { port } = await rcloneServer('webdav', destination);
    let makings = 0;
    const front = createServer((asked, reply) => {
      const { method, url: path, headers } = asked;
      if (method === 'MKCOL' && ++makings % 3 !== 1) return reply.writeHead(423).end('Locked');
      const passOn = (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
      asked.pipe(request({ host: '127.0.0.1', port, method, path, headers }, passOn));
    });
    await once(front.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void front.close());
    const to = `:webdav,url='http://127.0.0.1:${front.address().port}':dir/`;
    expect((await copy({ source: `${source}/`, destination: to, home, maxStreams: 1, retries: 0 })).failed).toEqual([]);
    expect(makings).toBeGreaterThan(4);
    expect(snapshot(join(destination, 'dir'))).toEqual(snapshot(source));
  });

  it('refuses to copy a folder of a remote into itself', async () => {
    const { source, home } = workspace({ a: 1 });
    const from = await REMOTES.webdav(source);
    await expect(copy({ source: from, destination: `${from}inner/`, home })).rejects.toThrow(/into itself/);
  });

  it('reads local names that look like its own escapes', async () => {
    const { source, destination, home } = workspace({ 'a\nb/c': 'newline', 'a␊b/c': 'symbol', '‛／．': 'quote' });
    expect((await copy({ source: `${source}/`, destination, home, tool: 'rclone' })).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('stages and replaces on an object store, which cannot rename', async () => {
    const { source } = workspace({ a: 'one', b: 'two' });
    const [from, to] = [toLocation(`${source}/`), toLocation(':memory:bucket/dir/')];
    const limits = { stallSeconds: 60, maxConnections: 8, maxFiles: 8 };
    const driver = await createRcloneDriver({ source: from, destination: to, toolFlags: [], ...limits });
    onTestFinished(driver.close);
    const { destination } = driver;
    await destination.makeFolder(to);
    for (const name of ['a', 'b']) {
      const pieces = [{ source: from + name, target: `${to}staged`, size: 3, version: null, range: null }];
      const watcher = { progress() {}, draining() {}, moved() {}, failed: (_, error) => expect.fail(error.message) };
      await driver
        .createMover()
        .move({ pieces, setting: { cc: 1, p: 1, pp: 0 }, signal: new AbortController().signal }, watcher);
      await destination.rename(`${to}staged`, `${to}file`);
    }
    expect(await destination.checksum(`${to}file`)).toBe(await driver.source.checksum(`${from}b`));
    await expect(destination.stat(`${to}staged`)).rejects.toMatchObject({ kind: 'missing' });
    expect((await destination.stat(to.slice(0, -1))).kind).toBe('folder');
  });
});
