import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ftsLinkConfig } from '../../agent/fts-link-config.js';
import { succeed, xfertune } from '../../bench/support/command.js';
import { issueToken } from '../../bench/support/fts-double/tokens.js';
import { train } from '../../offline/train.js';
import { fractionOfBest, GRID, MB, PATH, record, sweep } from '../offline/histories.js';
import { FTS_DOUBLE, ftsClient, ftsDouble } from '../support/fts-double.js';
import { describeWith } from '../support/requirements.js';
import { scratchFolder } from '../support/scratch.js';

const ENDS = { source: `gsiftp://me:hunter2@${PATH.source}:2811/data/`, destination: `davs://${PATH.destination}` };
const SETTINGS = GRID.filter(({ pp }) => pp === 0);

/** FTS logs no pp. */
const logged = (settings, fields) => sweep({ settings, tool: 'fts', ...fields }).map((run) => ({ ...run, pp: null }));
const adviceFrom = (records, options) => ftsLinkConfig(train(records), { ...ENDS, ...options });

it('caps the link at a setting that history shows to be about the best', () => {
  const { linkConfig } = adviceFrom(logged(SETTINGS, { fileBytes: 1000 * MB }));
  expect(linkConfig).toMatchObject({
    source: 'gsiftp://a.example.org',
    destination: 'davs://b.example.net',
    min_active: 2,
  });
  expect(fractionOfBest({ cc: linkConfig.max_active, p: linkConfig.nostreams, pp: 0 }, 1000 * MB)).toBeGreaterThan(0.9);
  expect(adviceFrom(logged(SETTINGS), { maxCc: 1 }).linkConfig).toMatchObject({ min_active: 1, max_active: 1 });
});

it('stays within what was tried, and says that more may be faster', () => {
  const { linkConfig, reason } = adviceFrom(logged(SETTINGS.filter(({ cc, p }) => cc <= 4 && p === 1)));
  expect(linkConfig).toMatchObject({ max_active: 4, nostreams: 1 });
  expect(reason).toMatch(/thin evidence.*No higher max_active or nostreams was tried/);
});

it.each([
  ['another tool', sweep({ tool: 'globus-url-copy' }), 'there is no FTS history'],
  ['no named tool', sweep(), 'there is no FTS history'],
  ['a like path', logged(SETTINGS, { destination: 'c.example.net' }), 'there is no FTS history'],
  ['no settings', [record({ tool: 'fts', p: null })], 'does not give both cc and p'],
  ['one setting', [record({ tool: 'fts' })], 'has 1 setting'],
])('refuses to rest on history of %s', (_, records, message) => {
  expect(() => adviceFrom(records, { rttMs: 40, bandwidthMbps: 1000 })).toThrow(message);
});

it.each([
  [['a.example.org', 'b.example.net', '--tool', 'fts'], "expected a storage's URL"],
  [Object.values(ENDS), 'needs --tool fts'],
])('refuses the arguments %j', async (args, message) => {
  const refusal = { exitCode: 2, stdout: '', stderr: expect.stringContaining(message) };
  expect(await xfertune(['recommend', ...args, '--link-config', '--home', scratchFolder()])).toMatchObject(refusal);
});

describeWith(FTS_DOUBLE, 'recommend --link-config', () => {
  it('prints a body that the server takes from an operator', async () => {
    const home = scratchFolder();
    const rows = sweep({ settings: SETTINGS }).map(
      (run) => `${Object.values(PATH)},${run.cc},${run.p},${run.throughputMbps}\n`,
    );
    writeFileSync(join(home, 'log.csv'), `source,destination,cc,p,throughput_mbps\n${rows.join('')}`);
    await succeed(['ingest', join(home, 'log.csv'), '--tool', 'fts', '--home', home]);
    await succeed(['analyze', '--home', home]);
    const body = JSON.parse(
      await succeed(['recommend', ...Object.values(ENDS), '--tool', 'fts', '--link-config', '--home', home]),
    );
    const fts = await ftsDouble();
    const operator = await ftsClient(fts.url, { ...fts.env.token, BEARER_TOKEN: issueToken({ sub: 'operator' }) });
    await operator.request('POST', '/config/links', { body });
    expect(fts.configOf('gsiftp://a.example.org', 'davs://b.example.net')).toEqual(body);
  });
});
