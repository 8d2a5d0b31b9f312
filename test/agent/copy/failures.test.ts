import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { MAIN, xfertune } from '../../../bench/support/command.js';
import { filesOf, noise, snapshot, writeTree } from '../../../bench/support/dataset.js';
import { copy } from '../../../index.js';
import { failedNames, journalText, MiB, slowWayTo, stagingFiles, workspace } from '../../support/copying.js';
import { startHttpServer } from '../../support/http-server.js';

const isFile = ({ url }) => !url.endsWith('/');

async function setUp(tree, options) {
  const space = workspace(tree);
  const server = await startHttpServer(space.source, options);
  const run = (more) => copy({ source: server.url, destination: `${space.destination}/`, home: space.home, ...more });
  const expectWhole = () => expect(snapshot(space.destination)).toEqual(snapshot(space.source));
  return { ...space, server, run, expectWhole };
}

/** Counts the replies under way, each of which takes a moment. `answer` is told how many there are. */
function counting(answer = (_, __, serve) => serve()) {
  const open = [];
  const peak = { streams: 0, files: 0, perFile: 0 };
  const intercept = (request, response, serve) => {
    const begin = () => {
      open.push(request.url);
      peak.streams = Math.max(peak.streams, open.length);
      peak.files = Math.max(peak.files, new Set(open).size);
      peak.perFile = Math.max(peak.perFile, open.filter((url) => url === request.url).length);
      const streams = open.length;
      setTimeout(() => {
        open.splice(open.indexOf(request.url), 1);
        answer(streams, response, serve);
      }, 15);
    };
    // A pipelined request gets its socket when its turn comes.
    if (response.socket) begin();
    else response.once('socket', begin);
  };
  return { intercept, peak };
}

describe('a copy from a troubled server', () => {
  it('retries bodies that are cut short', async () => {
    const seen = new Set();
    const intercept = (request, _, serve) => {
      serve(isFile(request) && !seen.has(request.url) ? { cutAfter: 500 } : {});
      seen.add(request.url);
    };
    const { run, expectWhole } = await setUp(filesOf(20, 5000), { intercept });
    expect((await run()).failed).toEqual([]);
    expectWhole();
  });

  it('gives up on one bad file after its retries, and keeps the file it was to replace', async () => {
    const intercept = ({ url }, response, serve) => (url === '/f00003' ? response.writeHead(500).end() : serve());
    const { destination, server, run } = await setUp(filesOf(10, 100), { intercept });
    writeTree(destination, { f00003: 'old' });
    const result = await run({ retries: 2 });
    expect([result.files, failedNames(result)]).toEqual([9, ['f00003']]);
    expect(server.requests.filter(({ url }) => url === '/f00003')).toHaveLength(3);
    expect(readFileSync(join(destination, 'f00003'), 'utf8')).toBe('old');
    expect(stagingFiles(destination)).toEqual([]);
  });

  it('gives up on a server that fails everything without trying every file', async () => {
    const intercept = (request, response, serve) => (isFile(request) ? response.writeHead(500).end() : serve());
    const { server, run } = await setUp(filesOf(3000, 0), { intercept });
    expect((await run({ retries: 1 })).failed).toHaveLength(3000);
    expect(server.requests.length).toBeLessThan(3000 * 2);
  });

  it('stops at the first sign of bad credentials', async () => {
    const { server, run } = await setUp({ a: 1 }, { intercept: (_, response) => response.writeHead(401).end() });
    expect((await run()).failed).toMatchObject([{ error: expect.stringContaining('401') }]);
    expect(server.requests).toHaveLength(1);
  });

  it('stays away for as long as Retry-After asks', async () => {
    const times = [];
    const intercept = (request, response, serve) => {
      if (isFile(request) && times.push(performance.now()) === 1) response.writeHead(429, { 'retry-after': '2' }).end();
      else serve();
    };
    const { run, expectWhole } = await setUp(filesOf(5, 100), { intercept });
    await run({ cc: 1, pp: 0, stallSeconds: 1 });
    expect(times[1] - times[0]).toBeGreaterThan(1900);
    expectWhole();
  });

  it('lowers the setting under refusals, raises it when they stop, and learns nothing from them', async () => {
    let limit = 2;
    const { intercept } = counting((streams, response, serve) =>
      streams > limit ? response.writeHead(503).end() : serve(),
    );
    const { home, run, expectWhole } = await setUp(filesOf(1200, 1000), { intercept });
    const onDecision = ({ cc }) => {
      if (cc <= 2) limit = Infinity;
    };
    const { failed, decisions } = await run({ pp: 0, onDecision });
    const ccs = decisions.map(({ cc }) => cc);
    expect(failed).toEqual([]);
    expect(Math.min(...ccs)).toBeLessThanOrEqual(2);
    expect(ccs.at(-1)).toBeGreaterThan(2);
    expectWhole();
    const { stdout: records } = await xfertune(['export', '--home', home]);
    // The first record is from after the refusals.
    expect(Number(records.split('\n')[1].split(',')[8])).toBeLessThanOrEqual(3);
  });

  it('fetches a finished file again when the server gives no way to tell that it is unchanged', async () => {
    const headers = { etag: null, 'last-modified': null };
    const { source, destination, home, server, writeList, expectWhole } = await setUp({ a: 'old' }, { headers });
    const list = writeList(['a', 'b'].map((name) => [server.url + name, join(destination, name)]));
    expect(failedNames(await copy({ list, home }))).toEqual(['b']);
    writeTree(source, { a: 'new', b: 'found' });
    await copy({ list, home });
    expectWhole();
  });

  it('cuts off a reply that stands still', async () => {
    let stalls = 1;
    const intercept = (request, _, serve) => serve(isFile(request) && stalls-- > 0 ? { stallAfter: 100 } : {});
    const { run, expectWhole } = await setUp({ a: 5000 }, { intercept });
    expect((await run({ stallSeconds: 1 })).failed).toEqual([]);
    expectWhole();
  });

  it('never mixes two versions of a file that changes midway', async () => {
    let parts = 0;
    const intercept = ({ headers }, _, serve) => {
      if (headers.range && ++parts === 4) writeTree(source, { big: 30 * MiB }, 'second edition');
      serve();
    };
    const { source, run, expectWhole } = await setUp({ big: 30 * MiB }, { intercept });
    expect(await run({ maxStreams: 1 })).toMatchObject({ bytes: 30 * MiB, failed: [] });
    expect(parts).toBeGreaterThan(4);
    expectWhole();
  });

  it('moves a file whole once the server stops honouring ranges', async () => {
    let requests = 0;
    const intercept = (_, __, serve) => serve({ ranges: ++requests < 4 });
    const { run, expectWhole } = await setUp({ big: 30 * MiB }, { intercept });
    expect((await run({ maxStreams: 2 })).failed).toEqual([]);
    expectWhole();
  });

  it('rests between the tries of a file that moves in parts', async () => {
    const times = [];
    const intercept = ({ method, headers }, response, serve) => {
      const isPart = method === 'GET' && /^bytes=\d+-\d{6}/.test(headers.range ?? '');
      if (isPart && times.push(performance.now()) <= 1) response.writeHead(500).end();
      else serve();
    };
    const { run, expectWhole } = await setUp({ big: 30 * MiB }, { intercept });
    await run({ maxStreams: 1, pp: 0 });
    // One more part may have been handed over before the failure.
    expect(times[2] - times[0]).toBeGreaterThan(240);
    expectWhole();
  });

  it('notices when the staging file is removed between parts', async () => {
    let removed = false;
    const intercept = (_, __, serve) => {
      if (!removed && journalText(home).includes('"stored"')) {
        removed = true;
        for (const path of stagingFiles(destination)) rmSync(path);
      }
      serve();
    };
    const { destination, home, server, run, expectWhole } = await setUp({ big: 20 * MiB }, { intercept });
    const port = await slowWayTo(Number(new URL(server.url).port), { rttMs: 10, mbps: 100 });
    expect((await run({ source: `http://127.0.0.1:${port}/`, maxStreams: 1, pp: 0 })).failed).toEqual([]);
    expect(removed).toBe(true);
    expectWhole();
  });

  it('catches corruption of the right size with --verify checksum, and only with it', async () => {
    let corrupt = true;
    const intercept = (request, response, serve) => {
      if (!isFile(request) || request.method !== 'GET' || request.headers.range || !corrupt) return serve();
      corrupt = false;
      response.end(noise(1000, 'wrong'));
    };
    const { source, destination, run, expectWhole } = await setUp({ a: 1000 }, { intercept });
    await run();
    expect(snapshot(destination)).not.toEqual(snapshot(source));
    corrupt = true;
    expect((await run({ verify: 'checksum' })).failed).toEqual([]);
    expectWhole();
  });

  it('lets no link in an index write outside the destination', async () => {
    const links = ['..%2Fescaped', '%2E%2E/', '../up', '/etc/passwd', 'a%00b', 'ok'].map(
      (href) => `<a href="${href}">x</a>`,
    );
    const intercept = ({ url }, response) =>
      url === '/in/'
        ? response
            .writeHead(200, { 'content-type': 'text/html' })
            .end(`<title>Index of /in/</title>${links.join('\n')}`)
        : response.end('data');
    const { root, destination, server, run } = await setUp({}, { intercept });
    expect((await run({ source: `${server.url}in/` })).failed.length).toBeGreaterThan(0);
    expect(Object.keys(snapshot(destination))).toEqual(['ok']);
    expect(existsSync(join(root, 'escaped'))).toBe(false);
  });
});

describe('limits', () => {
  const MIXED = { ...filesOf(300, 2000, 's'), ...filesOf(3, 24 * MiB, 'l') };

  it.each([
    [{ maxStreams: 3 }, { streams: 3 }],
    [{ maxStreams: 10 }, { streams: 10 }],
    [
      { maxCc: 2, maxP: 3 },
      { files: 2, perFile: 3 },
    ],
    [
      { cc: 4, p: 1 },
      { files: 4, perFile: 1 },
    ],
  ])('hold at every moment for %j', async (limits, most) => {
    const { intercept, peak } = counting();
    const { run, expectWhole } = await setUp(MIXED, { intercept });
    await run(limits);
    for (const [measure, value] of Object.entries(most)) expect(peak[measure]).toBeLessThanOrEqual(value);
    expectWhole();
  });

  it('keep a pinned setting within the open-file limit', async () => {
    const { destination, home, server, expectWhole } = await setUp(filesOf(300, 1000), counting());
    const command = [process.execPath, MAIN, 'copy', server.url, destination, '--home', home, '--cc', '200', '--json'];
    const { stdout } = await execa('sh', ['-c', 'ulimit -n 100 && exec "$@"', 'sh', ...command]);
    expect(JSON.parse(stdout).decisions[0].cc).toBeLessThan(50);
    expectWhole();
  });
});

describe('a destination that runs out of room', () => {
  it('fails the file, and the same command finishes it from where it stopped', async () => {
    const { destination, home, server, expectWhole } = await setUp({ big: 30 * MiB });
    const args = ['copy', server.url, destination, '--home', home, '--max-streams', '1', '--json'];
    // In blocks of 512 bytes. Node ignores the signal, so writes past the limit fail as on a full disk.
    const limited = await execa('sh', ['-c', 'ulimit -f 20000 && exec "$@"', 'sh', process.execPath, MAIN, ...args], {
      reject: false,
    });
    expect([limited.exitCode, failedNames(JSON.parse(limited.stdout))]).toEqual([1, ['big']]);
    expect(JSON.parse((await xfertune(args)).stdout).bytes).toBeLessThan(30 * MiB);
    expectWhole();
  });
});

describe('secrets', () => {
  it('reach neither the output nor the home, even when the server echoes them', async () => {
    const intercept = ({ url, headers }, response, serve) =>
      url.startsWith('/bad') ? response.writeHead(500, `${headers['x-key']} ${url}`).end() : serve();
    const { root, destination, home, server } = await setUp({ good: 100 }, { intercept });
    const origin = server.url.replace('//', '//alice:SECRET1@');
    writeFileSync(
      join(root, 'list'),
      ['good', 'bad'].map((name) => `${origin}${name}?sig=SECRET2 ${destination}/${name}\n`).join(''),
    );
    const runs = [
      await xfertune([
        'copy',
        '-f',
        join(root, 'list'),
        '--home',
        home,
        '--retries',
        '1',
        '--json',
        '--',
        '-H',
        'X-Key: SECRET3',
      ]),
      await xfertune(['copy', origin, destination, '--home', home, '--token=SECRET4']),
      await xfertune(['copy', origin, destination, '--home', home, '--', '--token=SECRET5']),
      await xfertune(['copy', 'http://alice:SEC/RET6@host:port/', destination, '--home', home]),
      await xfertune(['export', '--home', home]),
    ];
    expect(runs.map(({ exitCode }) => exitCode)).toEqual([1, 2, 2, 2, 0]);
    expect(journalText(home)).toContain('"done"');
    expect(runs.map(({ stdout, stderr }) => stdout + stderr).join() + journalText(home)).not.toMatch(/SEC\/?RET/);
  });
});
