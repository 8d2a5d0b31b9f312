import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { parseSize } from '../../../agent/text/values.js';
import { MAIN, xfertune } from '../../../bench/support/command.js';
import { filesOf, snapshot } from '../../../bench/support/dataset.js';
import { GRIDFTP, gridFtpServer, slowWayTo, workspace } from '../../support/copying.js';
import { startHttpServer } from '../../support/http-server.js';
import { describeWith } from '../../support/requirements.js';

const SWEEP = fileURLToPath(new URL('../../../bench/lab/sweep.csv', import.meta.url));

function setUp(tree) {
  const space = workspace(tree);
  const run = (...args) => xfertune(args, { XFERTUNE_HOME: space.home });
  return { ...space, run, json: async (...args) => JSON.parse((await run(...args, '--json')).stdout) };
}

describe('from a log to a recommendation', () => {
  it('ingests once, analyses, and recommends by name or by URL', async () => {
    const { run, json } = setUp();
    expect(await json('ingest', SWEEP)).toMatchObject({ added: 306, duplicates: 0, rejected: 0 });
    expect(await json('ingest', SWEEP)).toMatchObject({ added: 0, duplicates: 306 });
    expect(await json('analyze')).toMatchObject({ records: 306, clusters: 3 });
    expect((await run('export')).stdout.split('\n')).toHaveLength(307);

    const dataset = ['--files', '200', '--bytes', '200 MB'];
    const advice = await json('recommend', 'SRC.test', 'dst.test', ...dataset);
    expect(advice.basis).toBe('history');
    expect(advice.lowMbps).toBeLessThan(advice.throughputMbps);
    const { stdout } = await run(
      'recommend',
      'gsiftp://src.test/a/',
      'gsiftp://dst.test:2811/b/',
      ...dataset,
      '--flags',
    );
    expect(stdout).toContain(`-fast -cc ${advice.cc} -p ${advice.p}`);
    expect((await json('recommend', 'src.test', 'dst.test', '--max-streams', '3')).cc).toBeLessThanOrEqual(3);
  });

  it('gives no throughput for a path it knows nothing about', async () => {
    expect(await setUp().json('recommend', 'a', 'b')).toMatchObject({
      basis: 'heuristic',
      throughputMbps: null,
      lowMbps: null,
    });
  });

  it('reports a bad row by its line, and takes the others', async () => {
    const { root, run } = setUp();
    writeFileSync(
      join(root, 'log.csv'),
      'source,destination,files,bytes,cc,p,pp,throughput_mbps\na,b,1,9,1,1,0,5\na,b,1,9,x,1,0,5\n',
    );
    const { exitCode, stdout, stderr } = await run('ingest', join(root, 'log.csv'));
    expect([exitCode, stdout, stderr]).toEqual([
      0,
      expect.stringContaining('Added 1 record'),
      expect.stringContaining('line 3: cc'),
    ]);
  });
});

describe('bad usage', () => {
  it.each([
    [['ingest', 'absent.csv'], 'absent.csv'],
    [['recommend', 'a'], 'destination'],
    [['recommend', 'a', 'b', '--files', '3'], '--bytes'],
    [['recommend', 'a', 'b', '--files', '3', '--bytes', '10 parsecs'], '1.5 TiB'],
    [['recommend', 'a', 'b', '--max-cc', '0'], '--max-cc: expected a whole number'],
    [['copy', 'a'], 'a source and a destination'],
    [['copy', 'a', 'b', '--cc', '8', '--max-cc', '2'], '--cc 8 is above --max-cc 2'],
    [['copy', 'a', 'https://127.0.0.1/'], 'Cannot copy file:// to https://'],
    [['copy', '-f', 'absent.txt'], 'absent.txt'],
    [['copy', 'a', 'b', '--home', '/dev/null/home'], '/dev/null/home'],
    [['frobnicate'], 'unknown command'],
  ])('exits with 2 and a plain message for %j', async (args, message) => {
    const { exitCode, stdout, stderr } = await setUp().run(...args);
    expect([exitCode, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it('says how to install a missing tool', async () => {
    const { home } = setUp();
    const { exitCode, stderr } = await xfertune(['copy', 'ftp://127.0.0.1:1/a', 'b', '--home', home], { PATH: home });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('apt-get install globus-gass-copy-progs')]);
  });

  it.each([
    ['1048576', 2 ** 20],
    ['10GB', 1e10],
    ['1.5 TiB', 1.5 * 2 ** 40],
    ['2k', 2000],
    ['1e9', 1e9],
  ])('reads the size %s', (text, bytes) => {
    expect(parseSize(text)).toBe(bytes);
  });
});

describeWith(GRIDFTP, 'a copy over GridFTP', () => {
  it('logs each decision, and teaches the next analysis its path', async () => {
    const { source, destination, run, json } = setUp(filesOf(30, 100_000));
    const { origin } = await gridFtpServer();
    const ends = [`${origin}${source}/`, `${origin}${destination}/`];
    const { stdout, stderr } = await run('copy', ...ends, '--json');
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ files: 30, bytes: 3e6, failed: [] });
    expect(stderr.split('\n').map((line) => JSON.parse(line))).toMatchObject(result.decisions);
    expect(snapshot(destination)).toEqual(snapshot(source));
    await run('analyze');
    expect((await json('recommend', ...ends)).basis).toBe('history');
  });
});

describeWith(['python3'], 'a copy on a terminal', () => {
  it('shows progress, rate, time left and the setting', async () => {
    const { source, destination, home } = setUp(filesOf(80, 100_000));
    const port = await slowWayTo(Number(new URL((await startHttpServer(source)).url).port), { rttMs: 10, mbps: 20 });
    const command = [process.execPath, MAIN, 'copy', `http://127.0.0.1:${port}/`, destination, '--home', home];
    const onTerminal = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', ...command];
    const { stdout } = await execa('python3', onTerminal, { stdin: 'ignore', env: { TERM: 'xterm' } });
    expect(stdout).toMatch(
      /\d+% of 8 MB {2}[\d.]+ Mbps {2}[\d.]+ s left \([\d.]+ s to [\d.]+ s\) {2}cc \d+, p \d+, pp \d+/,
    );
    expect(stdout).toContain('Copied 80 files');
  });
});
