import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { MAIN, xfertune } from '../../../bench/support/command.js';
import { acquireLock } from '../../../logs/lock.js';
import { storedRecords } from '../../logs/support/logs.js';
import { until } from '../../support/copying.js';
import { FTS_DOUBLE, ftsDouble } from '../../support/fts-double.js';
import { describeWith } from '../../support/requirements.js';
import { HEADER, site, sweepRows } from './site.js';

const products = (home) => ['knowledge.json', 'report.html'].map((name) => readFileSync(join(home, name), 'utf8'));

async function siteAfterOneNight(more = '') {
  const place = site(`sources: [log.csv]\n${more}`);
  place.write('log.csv', HEADER + [2, 3, 4, 5, 6, 7, 400].map((daysAgo) => sweepRows(daysAgo)).join(''));
  return { ...place, first: await place.json('nightly'), log: join(place.folder, 'log.csv') };
}

it('reads files, folders and globs, goes on past a bad source, and fails for it', async () => {
  const { folder, write, run } = site(
    'sources: [absent.csv, "none*.csv", bad.csv, logs, "day-*.csv", empty.log]\nreport: { out: www/index.html }',
  );
  mkdirSync(join(folder, 'logs'));
  write('bad.csv', 'source,destination,throughput_mbps\na,b,fast\n');
  write('empty.log', '');
  for (const [index, name] of ['logs/a.csv', 'day-1.csv', 'day-2.csv'].entries())
    write(name, HEADER + sweepRows(index + 1));
  const { exitCode, stdout, stderr } = await run('nightly', '--json');
  const { sources, analysis, expired } = JSON.parse(stdout);
  expect(exitCode).toBe(1);
  expect(sources.map(({ added, error }) => (error ? 'failed' : added))).toEqual([
    'failed',
    'failed',
    'failed',
    12,
    24,
    0,
  ]);
  expect(stderr).toMatch(/Source absent.csv: Cannot read.*\n.*Nothing readable matches.*\n.*nothing but 1 bad row/);
  expect([analysis.records, expired]).toEqual([36, null]);
  expect(readFileSync(join(folder, 'www/index.html'), 'utf8')).toMatch(/^<!doctype html>/i);
});

it('keeps everything by default, and reads only what is new', async () => {
  const { first, log, json } = await siteAfterOneNight();
  expect(first).toMatchObject({ errors: [], analysis: { records: 84 } });
  appendFileSync(log, sweepRows(1, 'c'));
  expect(await json('nightly')).toMatchObject({ errors: [], analysis: { records: 96, recordsRead: 12 } });
});

it('applies retention once, and takes the records back when it is turned off', async () => {
  const { first, json, home, log, configure } = await siteAfterOneNight('retention: 1y');
  expect(first).toMatchObject({ errors: [], expired: 12, analysis: { records: 72 } });
  const [, ...rows] = readFileSync(log, 'utf8').trimEnd().split('\n');
  writeFileSync(log, `${HEADER}${rows.toReversed().join('\n')}\n`);
  expect(await json('nightly')).toMatchObject({ sources: [{ added: 0 }], expired: 0, analysis: { recordsRead: 0 } });
  configure('sources: [log.csv]');
  await json('nightly');
  expect(await storedRecords(home)).toHaveLength(84);
});

it("leaves yesterday's knowledge and report when every source fails, or the store is damaged", async () => {
  const { home, run, json, configure } = await siteAfterOneNight();
  const yesterday = [...products(home), (await json('recommend', 'a', 'b')).analyzedAt];
  configure('sources: [absent.csv]');
  expect(await run('nightly')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('knowledge is as it was'),
  });
  configure('');
  const segments = join(home, 'records', 'segments');
  writeFileSync(join(segments, readdirSync(segments)[0]), 'rot');
  expect(await run('nightly')).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(/Analysis: .* is damaged/) });
  expect([...products(home), (await json('recommend', 'a', 'b')).analyzedAt]).toEqual(yesterday);
});

it('does not run beside another run, and carries on after one that was killed', async () => {
  const { home, env, run, json, log } = await siteAfterOneNight();
  const yesterday = products(home);
  appendFileSync(log, sweepRows(1, 'c'));
  // This keeps the first run waiting in its ingest.
  const writer = await acquireLock(join(home, 'records', 'write.lock'), { waitSeconds: 0 });
  const first = execa(process.execPath, [MAIN, 'nightly'], { env, reject: false });
  try {
    await until(() => readdirSync(home).includes('nightly.lock'));
    const refusal = expect.stringContaining(`Process ${first.pid} is already running`);
    expect(await run('nightly')).toMatchObject({ exitCode: 1, stderr: refusal });
  } finally {
    first.kill('SIGKILL');
    await first;
    await writer.release();
  }
  expect(products(home)).toEqual(yesterday);
  expect(await json('nightly')).toMatchObject({ errors: [], analysis: { records: 96 } });
});

describeWith(FTS_DOUBLE, 'with an FTS3 test double as a source', () => {
  it('logs in with the token that the configuration points to', async () => {
    const fts = await ftsDouble();
    const { write, env } = site(`sources:\n  - { fts-endpoint: "${fts.url}", fts-hours: 5, token-file: token }`);
    write('token', fts.env.token.BEARER_TOKEN);
    const { stdout } = await xfertune(['nightly', '--json'], { ...env, ...fts.env.token, BEARER_TOKEN: 'wrong' });
    expect(JSON.parse(stdout)).toMatchObject({ errors: [], sources: [{ source: fts.url, jobs: 0 }] });
  });
});
