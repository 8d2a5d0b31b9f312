import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { filesOf, snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { GRIDFTP, gridFtpServer, journalFiles } from '../../../support/copying.js';
import { describeWith } from '../../../support/requirements.js';
import { filesOn, grid } from './sites.js';

describe('carrying out a plan', () => {
  it('shares the files between the sources, and leaves no state behind', async () => {
    const tree = { ...filesOf(8, 50_000), 'deep/er/ü ?#%41.txt': 10, empty: 0 };
    const { run, serve, expectDelivered, home } = grid({ AD: 100, BD: 100 }, tree, ['A', 'B']);
    await serve('A');
    const result = await run({ verify: 'checksum' });
    expect(result).toMatchObject({ files: 10, bytes: 400_010, failed: [], leftovers: [], interrupted: false });
    expect(Math.min(filesOn(result).AD, filesOn(result).BD)).toBeGreaterThanOrEqual(4);
    expectDelivered();
    expect([...readdirSync(`${home}/plans`), ...journalFiles(home)]).toEqual([]);
  });

  it("keeps within a relay's storage, and touches none of its own files", async () => {
    const { run, serve, at, sites, expectDelivered } = grid({ AR: 100, RS: 100, SD: 100 }, filesOf(6, 100_000));
    writeTree(at('R'), { f00000: 'not ours' });
    const before = snapshot(at('R'));
    sites.R.storageBytes = 250_000;
    sites.S.storageBytes = 100_000;
    const staged = (site) => readdirSync(at(site), { recursive: true }).filter((name) => name.includes('/')).length;
    // Each request is for one more file, and so is made only when there is room for it.
    const held = [];
    await serve('A', { intercept: (_, __, answer) => held.push([staged('R') + 1, staged('S')]) && answer() });
    expect((await run({ maxP: 1 })).failed).toEqual([]);
    expect(Math.max(...held.map(([atR]) => atR))).toBeLessThanOrEqual(2);
    expect(Math.max(...held.map(([, atS]) => atS))).toBeLessThanOrEqual(1);
    expectDelivered();
    expect([snapshot(at('R')), snapshot(at('S'))]).toEqual([before, {}]);
  });

  it.each(['a folder', 'a web server'])(
    'passes over replicas in %s that are missing or of another size',
    async (kind) => {
      const tree = { gone: 1000, short: 1000, long: 1000, folder: 1000, large: 5e6, good: 1000 };
      const { run, serve, at, expectDelivered } = grid({ AD: 1e5, BD: 1 }, tree, ['A', 'B']);
      for (const name of ['gone', 'folder']) rmSync(at('A', name));
      writeTree(at('A'), { short: 999, long: 1001, large: 5e6 + 1, 'folder/inner': 1 });
      if (kind === 'a web server') await serve('A');
      const result = await run();
      expect(filesOn(result)).toEqual({ AD: 1, BD: 5 });
      expect(result.replans[0].reason).toMatch(/failed at A: it (is|has)/);
      expectDelivered();
    },
  );

  it('relays through a source whose replica is bad, and leaves that replica as it is', async () => {
    const { run, at, expectDelivered } = grid({ BA: 100, AD: 100 }, { f: 1000 }, ['A', 'B']);
    writeFileSync(at('A', 'f'), 'cut short');
    expect((await run()).failed).toEqual([]);
    expectDelivered();
    expect([readdirSync(at('A')), readFileSync(at('A', 'f'), 'utf8')]).toEqual([['f'], 'cut short']);
  });

  it('lists a file that no source has whole, and next time moves only that and what has changed', async () => {
    const tree = { bad: 1000, kept: 1000, stale: 1000, spoilt: 1000 };
    const { run, at, expectDelivered } = grid({ AR: 100, RD: 100 }, tree);
    writeFileSync(at('A', 'bad'), 'short');
    const first = await run();
    expect(first.failed).toEqual([{ path: 'bad', error: 'A: it has 5 bytes, where 1000 are expected' }]);
    expect([readdirSync(at('R')), existsSync(at('D', 'bad'))]).toEqual([[], false]);

    const { ino } = statSync(at('D', 'kept'));
    writeTree(at('A'), { bad: 1000 });
    for (const site of ['A', 'model']) writeTree(at(site), { stale: 1000 }, 'newer');
    writeTree(at('D'), { spoilt: 1000 }, 'other');
    expect(await run()).toMatchObject({ files: 3, failed: [] });
    expect(statSync(at('D', 'kept')).ino).toBe(ino);
    expectDelivered();
  });

  it('keeps a staged copy that cannot go on, and delivers it later though its source is gone', async () => {
    const { run, at, expectDelivered } = grid({ AR: 100, RD: 100 }, { f: 1000 });
    writeTree(at('D'), { 'f/': 0 });
    expect((await run()).failed[0].error).toMatch(/^R → D: .* is not a regular file/);
    for (const site of ['A', 'D']) rmSync(at(site, 'f'), { recursive: true });
    expect(filesOn(await run())).toEqual({ RD: 1 });
    expectDelivered();
    expect(readdirSync(at('R'))).toEqual([]);
  });

  it('does not wait for ever on a relay that stays full', async () => {
    const { run, at, sites } = grid({ AR: 100, RD: 100 }, { f: 1000, g: 1000 });
    sites.R.storageBytes = 1000;
    writeTree(at('D'), { 'f/': 0, 'g/': 0 });
    const errors = (await run()).failed.map(({ error }) => error).sort();
    expect(errors).toEqual(['R has no room for it', expect.stringMatching(/^R → D: /)]);
  });

  it('believes that the destination has a file only once it has seen it', async () => {
    const { run, at, request } = grid({ AD: 100 }, { there: 10, absent: 10, lost: 10 }, ['A', 'D']);
    for (const name of ['absent', 'lost']) rmSync(at('D', name));
    request.files[2].sources = ['D'];
    expect(await run()).toMatchObject({ files: 1, failed: [{ path: 'lost', error: 'D: it is missing' }] });
    expect(readdirSync(at('D')).sort()).toEqual(['absent', 'there']);
  });

  it('under checksums, neither counts nor overwrites a replica at the destination that differs', async () => {
    const { run, at } = grid({ AD: 100 }, { same: 4, other: 4 }, ['A', 'D']);
    writeFileSync(at('D', 'other'), 'mine');
    const { files, failed } = await run({ verify: 'checksum' });
    expect([files, failed]).toEqual([0, [{ path: 'other', error: expect.stringContaining('differs from that at A') }]]);
    expect(readFileSync(at('D', 'other'), 'utf8')).toBe('mine');
  });

  it('fetches again what came from a source that the request has dropped, unless no other has it', async () => {
    const tree = { delivered: 10, staged: 10, last: 10 };
    const { run, at, request, expectDelivered } = grid({ AR: 100, RD: 100, BD: 100 }, tree, ['A', 'B']);
    writeTree(at('A'), { delivered: 10, staged: 10 }, 'corrupt');
    writeTree(at('D'), { 'staged/': 0, 'last/': 0 });
    for (const file of request.files) file.sources = ['A'];
    expect((await run()).files).toBe(1);

    for (const path of [at('D', 'staged'), at('D', 'last'), at('B', 'last'), at('A')])
      rmSync(path, { recursive: true });
    for (const file of request.files) file.sources = ['B'];
    expect(filesOn(await run())).toEqual({ BD: 2, RD: 1 });
    expectDelivered();
    expect(readdirSync(at('R'))).toEqual([]);
  });

  it("says where files stay at a relay, also once the relay's url has changed", async () => {
    const { run, at, sites } = grid({ AR: 100, RD: 100 }, { f: 10 });
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    writeTree(at('D'), { 'f/': 0 });
    await run({ onWarning });
    const folder = at('R', `${readdirSync(at('R'))[0]}/`);
    rmSync(at('D', 'f'), { recursive: true });
    sites.R.url = at('elsewhere');
    expect((await run({ onWarning })).failed).toEqual([]);
    expect(warnings).toEqual([
      `R keeps files for the next run in ${folder}`,
      `The url of R has changed. If ${folder} is still there, delete it`,
    ]);
  });

  it('reports no leftovers at a relay that never took a file', async () => {
    const { run, at, sites, home } = grid({ AR: 100, RD: 100, AD: 1 }, { f: 1000 });
    sites.R.url = at('model', 'f');
    expect(await run()).toMatchObject({ failed: [], leftovers: [], replans: [{ files: 1 }] });
    expect(readdirSync(`${home}/plans`)).toEqual([]);
  });

  it('takes a site that is named by a URL or a path at its word', async () => {
    const { run, serve, at, network, request, expectDelivered } = grid({ AD: 100 }, { f: 10 });
    const { url: from } = await serve('A');
    Object.assign(network, { links: [{ from, to: at('D'), mbps: 100 }], sites: [] });
    Object.assign(request, { destination: at('D'), files: [{ name: 'f', bytes: 10, sources: [from] }] });
    await run();
    expectDelivered();
  });

  it.each([
    ['a source', '../B', /B\/f is a source at B, and the destination of linked\/f/],
    ['another file', '.', /Files f and linked\/f would both be written/],
  ])('refuses to write over %s through a linked folder', async (_, target, message) => {
    const { run, at, request } = grid({ AD: 100, BD: 100 }, { f: 10 }, ['B']);
    writeTree(at('A'), { 'linked/f': 10 });
    symlinkSync(target, at('D', 'linked'));
    request.files.push({ name: 'linked/f', bytes: 10, sources: ['A'] });
    await expect(run()).rejects.toThrow(message);
    expect([readdirSync(at('D')), snapshot(at('B'))]).toEqual([['linked'], snapshot(at('model'))]);
  });

  it('leaves out a hop into a web server', async () => {
    const { run, serve, network } = grid({ AR: 1000, RD: 1000, AD: 1 }, { f: 1000 });
    await Promise.all([serve('A'), serve('R')]);
    const warnings = [];
    expect(filesOn(await run({ onWarning: (text) => warnings.push(text) }))).toEqual({ AD: 1 });
    expect(warnings).toEqual(['Left out of the plan: A → R (no tool copies http to http)']);
    network.links.pop();
    await expect(run()).rejects.toThrow(/File f cannot reach D.*\n.*A → R/);
  });

  const named =
    (name) =>
    ({ request }) =>
      request.files.push({ name, bytes: 1, sources: ['A'] });
  it.each([
    ...['../x', '/etc/x', 'a/../../x', 'a//b', './f', 'a/'].map((name) => [name, named(name), /expected a path under/]),
    ['a file as a folder', named('f/g'), /its folder f is listed as a file/],
    ['no url', ({ sites }) => delete sites.D.url, /Site D has no url/],
    ['one folder', ({ sites }) => (sites.D.url = sites.A.url), /is a source at A, and the destination of f/],
    ['FTS3', () => ({ options: { tool: 'fts' } }), /cannot use FTS3/],
    ['bad flags', () => ({ options: { toolFlags: ['--nonsense'] } }), /the http tool takes only/],
  ])('refuses %s before anything moves', async (_, spoil, message) => {
    const sites = grid({ AD: 100 }, { f: 10 });
    await expect(sites.run(spoil(sites)?.options)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(snapshot(sites.at('D'))).toEqual({});
  });

  it("refuses a ledger that is newer, or that names a user's file", async () => {
    const { run, at, home } = grid({ AD: 100 }, { f: 10, g: 10 });
    rmSync(at('A', 'g'));
    await run();
    const path = `${home}/plans/${readdirSync(`${home}/plans`)[0]}`;
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, text.replace('"version":1', '"version":2'));
    await expect(run()).rejects.toThrow(/from a newer xfertune/);
    writeFileSync(path, `${text}["begun",{"from":"A","to":"D"},"00","f"]\n`);
    await expect(run()).rejects.toThrow(/is damaged/);
    writeFileSync(path, `${text}["begun",{"fr`);
    expect(await run()).toMatchObject({ files: 0, failed: [{ path: 'g' }] });
  });
});

describeWith(GRIDFTP, 'with GridFTP', () => {
  it('relays through a server, and cleans it up', async () => {
    const { run, at, sites, expectDelivered } = grid({ AR: 100, RD: 100 }, { ...filesOf(3, 200_000), 'a b/c': 5 });
    for (const site of ['A', 'R']) sites[site].url = (await gridFtpServer()).origin + at(site);
    const result = await run({ verify: 'checksum' });
    expect([result.failed, result.leftovers, filesOn(result)]).toEqual([[], [], { AR: 4, RD: 4 }]);
    expectDelivered();
    expect(readdirSync(at('R'))).toEqual([]);
  });
});
