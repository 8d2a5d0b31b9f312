import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { InputError } from '../../../../index.js';
import { failedNames, gridFtpServer, until } from '../../../support/copying.js';
import { FTS_DOUBLE } from '../../../support/fts-double.js';
import { startHttpServer } from '../../../support/http-server.js';
import { describeWith } from '../../../support/requirements.js';
import { setUp } from './harness.js';

const md5 = (text) => `MD5:${createHash('md5').update(text).digest('hex')}`;

async function setUpBulk(tree, entries, params) {
  const space = await setUp(tree);
  const files = Object.entries(entries).map(([name, { sources = [name], ...rest }]) => ({
    sources: sources.map((each) => space.from + each),
    destinations: [space.to + name],
    ...rest,
  }));
  writeFileSync(space.list, JSON.stringify({ files, params }));
  return space;
}

describeWith(FTS_DOUBLE, 'what the fts tool takes, against the test double', () => {
  it('submits URLs as they were typed, and never contacts the storage', async () => {
    const space = await setUp({}, { maxActive: 0 });
    let connections = 0;
    const storage = createServer((socket) => socket.destroy(connections++ && undefined)).listen(0, '127.0.0.1');
    onTestFinished(() => void storage.close());
    await until(() => storage.address());
    const host = `127.0.0.1:${storage.address().port}`;
    const pairs = [
      [`gsiftp://${host}/a`, `root://${host}//eos/b`],
      [`https://${host}/c`, `srm://${host}/srm/managerv2?SFN=/pnfs/d`],
      [`davs://${host}/user:e`, `gsiftp://${host}/f`],
    ];
    space.fts.maxActive = 1;
    await space.run({ list: space.writeList(pairs) });
    await space.run({ source: pairs[0][0], destination: `davs://${host}/folder/` });
    expect(space.submitted().map((file) => [file.source_surl, file.dest_surl])).toEqual([
      ...pairs,
      [pairs[0][0], `davs://${host}/folder/a`],
    ]);
    expect(connections).toBe(0);
  });

  it("honours a bulk file's checksums, sizes, replicas and options", async () => {
    const tree = { good: 'good', damaged: 'damaged', wrong: 'wrong', short: 'short', replica: 'replica', odd: 'odd' };
    const entries = {
      good: { checksum: md5('good'), filesize: 4, metadata: { n: 1 } },
      damaged: { checksum: md5('damaged') },
      wrong: { checksum: md5('other') },
      short: { filesize: 6 },
      odd: { scitag: 1 },
      replica: { sources: ['absent', 'replica'] },
    };
    const space = await setUpBulk(tree, entries, { priority: 5, nostreams: 9, job_metadata: 'run 7' });
    space.fts.corruptFiles(/damaged/);
    const result = await space.run({ p: 2 });
    expect(result.failed.map(({ error }) => error)).toEqual([
      expect.stringContaining('CHECKSUM MISMATCH'),
      expect.stringContaining('has 5 bytes and the list says 6'),
      expect.stringContaining('400'),
    ]);
    for (const name of ['good', 'damaged', 'replica'])
      expect(readFileSync(`${space.destination}/${name}`, 'utf8')).toBe(name);
    const { body } = space.requests('POST').find(({ body }) => body.files[0].metadata);
    expect(body.files[0]).toMatchObject(entries.good);
    expect(body.params).toMatchObject({ priority: 5, nostreams: 2, job_metadata: { label: 'run 7' } });
    expect(space.warnings[0]).toContain('params.nostreams is ignored');
  });

  it('does not overwrite when the bulk file says not to', async () => {
    const space = await setUpBulk({ a: 'new' }, { a: {} }, { overwrite: false });
    writeTree(space.destination, { a: 'old' });
    expect(failedNames(await space.run())).toEqual(['a']);
    expect(readFileSync(`${space.destination}/a`, 'utf8')).toBe('old');
    await expect(space.run({ ftsEndpoint: undefined })).rejects.toThrow('cannot take a bulk-submission file');
  });

  it('has FTS compare checksums on request', async () => {
    const space = await setUp({ a: 1000 });
    space.fts.corruptFiles(/a$/);
    expect((await space.run({ verify: 'checksum' })).failed).toEqual([]);
    expect(snapshot(space.destination)).toEqual(snapshot(space.source));
  });

  it('lists and copies a gsiftp folder with a proxy named after --', async () => {
    const space = await setUp({ 'x/a': 10 });
    const { port } = await gridFtpServer([], space.fts.grid.serverEnv);
    const [source, destination] = [space.source, space.destination].map((path) => `gsiftp://localhost:${port}${path}/`);
    const toolFlags = [`--cert=${space.fts.env.proxy.X509_USER_PROXY}`];
    expect(await space.run({ source, destination, toolFlags })).toMatchObject({ files: 1, failed: [] });
    expect(snapshot(space.destination)).toEqual(snapshot(space.source));
  });

  it('lists a folder on a web server', async () => {
    const space = await setUp({ a: 10, 'x/b': 10 });
    const { url } = await startHttpServer(space.source);
    expect(await space.run({ source: url, destination: space.to, dryRun: true })).toMatchObject({
      planned: { files: 2 },
    });
  });

  it('refuses a destination that is a source under another spelling, before it submits anything', async () => {
    const { fts, run, list, writeList } = await setUp({ a: 1 });
    const source = 'davs://localhost:1/d/a+b';
    const [before, after] = ['davs://localhost:1/before', 'davs://localhost:1/after'];
    for (const alias of [
      'davs://LocalHost:1/d/a+b',
      'davs://localhost.:1/d/a+b',
      'davs://me@localhost:2/d/a+b',
      'davs://localhost/d/a+b',
      'davs://localhost:1//d//a+b',
      'davs://localhost:1/e/../d/./a+b',
      'https://localhost:1/d/%61%2bb',
      'gsiftp://127.0.0.1:1/d/a+b',
      'root://localhost:1//d/a+b?svcClass=disk',
      'srm://localhost:1/srm/managerv2?SFN=/d/a+b',
    ]) {
      const refuses = (options, message) => expect(run(options), alias).rejects.toThrow(message);
      await refuses({ source, destination: alias }, 'onto itself');
      await refuses({ list: writeList([[alias, source]]) }, 'onto itself');
      const chain = [
        [source, after],
        [before, alias],
      ];
      await refuses({ list: writeList(chain) }, `is a source, and the destination of ${before}`);
      writeFileSync(list, JSON.stringify({ files: [{ sources: [before, source], destinations: [alias] }] }));
      await refuses({ list }, 'onto itself');
    }
    await expect(run({ source, destination: 'root://localhost:1//d/' })).rejects.toThrow('onto itself');
    expect(fts.requests).toEqual([]);
  });

  it('refuses bad usage before it submits anything', async () => {
    const { fts, run } = await setUp({ a: 1 });
    const file = { source: 'davs://a.test/d/f', destination: 'davs://b.test/d/f' };
    for (const [options, message] of [
      [{ source: 'davs://a.test/d/', destination: 'davs://b.test/d/' }, 'give it with -f'],
      [{ source: 'ftp://127.0.0.1:1/d/', destination: 'ftp://127.0.0.1:1/d/e/' }, 'into itself'],
      [{ ...file, destination: '/local' }, 'Cannot copy davs:// to file://'],
      [{ ...file, ftsEndpoint: undefined }, '--fts-endpoint https://'],
      [{ ...file, tool: 'http' }, 'goes with --tool fts'],
      [{ ...file, toolFlags: ['--insecure'] }, 'but got --insecure'],
    ]) {
      const error = await run(options).catch((thrown) => thrown);
      expect([error instanceof InputError, error.message]).toEqual([true, expect.stringContaining(message)]);
    }
    const { failed } = await run({ ...file, source: 'davs://me:hunter2@a.test/f' });
    expect(failed).toEqual([{ path: 'davs://a.test/f', error: expect.stringContaining('holds a password') }]);
    expect(fts.requests).toEqual([]);
  });
});
