import { existsSync, mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { configure } from '../../../agent/cli/configure.js';
import { xfertune } from '../../../bench/support/command.js';
import { filesOf, snapshot } from '../../../bench/support/dataset.js';
import { storedRecords } from '../../logs/support/logs.js';
import { gridFtpText, runOf } from '../../logs/support/server-logs.js';
import { workspace } from '../../support/copying.js';
import { DAY, HEADER, site, sweepRows } from './site.js';

it('finds the file by flag, then variable, then its usual place, and lets a flag or variable move the home', async () => {
  const { folder, file, write } = site();
  mkdirSync(join(folder, 'xfertune'));
  write('xfertune/config.yaml', 'version: 1\nhome: usual');
  write('other.yaml', 'version: 1\nhome: other');
  const made = async (home, args, env) => {
    const base = {
      XFERTUNE_HOME: '',
      XFERTUNE_CONFIG: '',
      XDG_CONFIG_HOME: folder,
      XDG_DATA_HOME: join(folder, 'data'),
    };
    await xfertune(['analyze', ...args], { ...base, ...env });
    expect(existsSync(join(folder, home, 'knowledge.json')), home).toBe(true);
  };
  await made('xfertune/usual', [], {});
  await made('home', [], { XFERTUNE_CONFIG: file });
  await made('other', ['--config', join(folder, 'other.yaml')], { XFERTUNE_CONFIG: file });
  await made('data/xfertune', ['--config', 'none'], {});
  await made('variable', [], { XFERTUNE_HOME: join(folder, 'variable') });
  await made('flag', ['--home', join(folder, 'flag')], {});
  const missing = await xfertune(['analyze', '--config', join(folder, 'absent.yaml')]);
  expect(missing).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('absent.yaml: no such file') });
});

it("fills in flags, but keeps the token from any other server than the file's", async () => {
  const { file, folder } = site('client:\n  server: https://a.example.org\n  token-file: token');
  const optionsAfter = async (...args) => {
    const program = new Command().option('--config <file>').hook('preAction', configure);
    const command = program
      .command('copy')
      .option('--server <url>')
      .action(() => {});
    await program.parseAsync(['--config', file, 'copy', ...args], { from: 'user' });
    return command.opts();
  };
  expect(await optionsAfter()).toEqual({ server: 'https://a.example.org', tokenFile: join(folder, 'token') });
  expect(await optionsAfter('--server', 'https://b.example.org')).toEqual({ server: 'https://b.example.org' });
});

it('gives each path its link facts, under those of the source, the flags and the log', async () => {
  const { write, json, home } = site(`
aliases: { far: 192.0.2.2 }
sources: [plain.csv, server.log, { path: slow.csv, rtt-ms: 90 }]
paths:
  - { destination: far, rtt-ms: 40, bandwidth-mbps: 1000, buffer: 1MiB }`);
  write('plain.csv', 'source,destination,throughput_mbps,rtt_ms\na,FAR,1,\na,far,2,7\na,near,3,\n');
  write('server.log', gridFtpText(runOf()));
  write('slow.csv', 'source,destination,throughput_mbps\na,far,4\n');
  expect(await json('ingest', '--buffer', '5')).toMatchObject({ added: 5 });
  expect((await storedRecords(home)).map((record) => [record.rttMs, record.bandwidthMbps, record.bufferBytes])).toEqual(
    [
      [40, 1000, 5],
      [7, 1000, 5],
      [null, null, 5],
      [40, 1000, 5],
      [90, 1000, 5],
    ],
  );
});

it('joins endpoints while the file says so, and keeps those that a flag declared', async () => {
  const { write, run, json, configure, folder } = site('aliases:\n  a: [a2]');
  write('log.csv', HEADER + sweepRows(1) + sweepRows(2, 'a2') + sweepRows(3, 'a3'));
  await run('ingest', join(folder, 'log.csv'), '--alias', 'a=a3');
  const paths = async () => (await json('analyze')).details.map(({ source, records }) => `${source} ${records}`);
  expect(await paths()).toEqual(['a 36']);
  configure('');
  expect(await paths()).toEqual(['a 24', 'a2 12']);
});

it("recommends within a path's limits, and says when its knowledge is stale", async () => {
  const { write, run, json, home, configure } = site('sources: [log.csv]\npaths:\n  - { source: a, max-streams: 8 }');
  write('log.csv', HEADER + sweepRows(1) + sweepRows(200, 'old'));
  await run('ingest');
  await run('analyze');
  const limited = await json('recommend', 'gsiftp://a/', 'gsiftp://b/');
  expect(limited.cc * limited.p).toBe(8);
  expect(limited.stale).toBe(false);
  const freed = await json('recommend', 'a', 'b', '--max-streams', '64');
  expect(freed.cc * freed.p).toBe(64);
  expect(await json('recommend', 'old', 'b')).toMatchObject({
    stale: true,
    reason: expect.stringContaining('the newest is 199 days old'),
  });

  const lastWeek = new Date(Math.floor((Date.now() - 7 * DAY) / 1000) * 1000);
  utimesSync(join(home, 'knowledge.json'), lastWeek, lastWeek);
  expect(await json('recommend', 'a', 'b')).toMatchObject({ stale: true, analyzedAt: lastWeek.toISOString() });
  expect((await run('recommend', 'a', 'b')).stdout).toContain('stale: the last analysis was 7 days ago');
  configure('stale-after: 2w');
  expect(await json('recommend', 'a', 'b')).toMatchObject({ stale: false });
});

it("copies and calibrates within a path's limits, unless a pin says otherwise", async () => {
  const { source, destination } = workspace(filesOf(40, 1000));
  const { json, home } = site('paths:\n  - { source: localhost, max-cc: 2, rtt-ms: 33 }');
  const pair = [`${source}/`, `${destination}/`];
  expect(
    (await json('copy', ...pair, '--dry-run', '--config', 'none', '--home', home)).decisions[0].cc,
  ).toBeGreaterThan(2);
  expect((await json('copy', ...pair, '--dry-run', '--cc', '5')).decisions[0].cc).toBe(5);
  const { decisions } = await json('copy', ...pair);
  expect(Math.max(...decisions.map(({ cc }) => cc))).toBe(2);
  expect(snapshot(destination)).toEqual(snapshot(source));
  expect((await json('calibrate', ...pair, '--budget', '5s')).added).toBeGreaterThan(0);
  for (const { cc, rttMs } of await storedRecords(home)) expect([cc <= 2, rttMs]).toEqual([true, 33]);
});
