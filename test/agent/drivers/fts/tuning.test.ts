import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { copyWith } from '../../../../agent/copy/copy.js';
import { succeed } from '../../../../bench/support/command.js';
import { filesOf } from '../../../../bench/support/dataset.js';
import { until, workspace } from '../../../support/copying.js';
import { FTS_DOUBLE } from '../../../support/fts-double.js';
import { describeWith } from '../../../support/requirements.js';
import { setUp } from './harness.js';

/** Follows the most files that were ever with the server at once. */
function watchOutstanding({ fts, submitted }) {
  const seen = { most: 0 };
  fts.server.on('request', () => {
    seen.most = Math.max(seen.most, submitted().filter(({ finish_time }) => !finish_time).length);
  });
  return seen;
}

describeWith(FTS_DOUBLE, 'tuning the FTS3 test double', () => {
  it('sends p as nostreams, and keeps cc files outstanding', async () => {
    const space = await setUp(filesOf(7, 1000), { queueDelayMs: 700 });
    const outstanding = watchOutstanding(space);
    expect((await space.run({ cc: 3, p: 2 })).failed).toEqual([]);
    expect(outstanding.most).toBe(3);
    for (const { body } of space.requests('POST')) expect(body.params).toMatchObject({ nostreams: 2, reuse: false });
  });

  it('gives each of cc sessions pp + 1 files, and asks after them together', async () => {
    const space = await setUp(filesOf(12, 1000));
    expect((await space.run({ cc: 2, pp: 2 })).failed).toEqual([]);
    const jobs = [...space.fts.jobs.values()];
    expect(jobs.slice(0, 2).map(({ job_type, files }) => [job_type, files.length])).toEqual([
      ['Y', 3],
      ['Y', 3],
    ]);
    expect(space.fts.peakActive).toBeLessThanOrEqual(2);
    expect(space.requests('GET').some(({ path }) => /^[^?]*,/.test(path))).toBe(true);
  });

  it('outwaits a queue longer than the stall time-out, ever less often, and keeps it out of its record', async () => {
    const space = await setUp(filesOf(2, 100_000), { maxActive: 0 });
    const copying = space.run({ cc: 2, stallSeconds: 3 });
    await until(() => space.warnings.length > 0);
    await sleep(3000);
    // At the shortest wait there would be twelve.
    expect(space.requests('GET').length).toBeLessThan(11);
    const releasedAt = Date.now();
    space.fts.maxActive = 2;
    expect((await copying).failed).toEqual([]);
    const seconds = (Date.now() - releasedAt) / 1000;
    expect(space.warnings).toEqual([expect.stringContaining('Waiting for FTS to start 2 queued files')]);

    const [names, values] = (await succeed(['export', '--home', space.home]))
      .split('\n')
      .map((line) => line.split(','));
    const record = Object.fromEntries(names.map((name, index) => [name, values[index]]));
    expect(record).toMatchObject({ tool: 'fts', files: '2', bytes: '200000', cc: '2' });
    expect(Number(record.duration_s)).toBeLessThan(seconds + 1);
    expect(Date.parse(record.start)).toBeGreaterThan(releasedAt - 1000);
  });

  it('tells its tuner of files whose sizes were unknown, and follows its next decision', async () => {
    const { fts, list, home, requests } = await setUp(filesOf(12, 1000));
    const told = [];
    const decide = (p) => ({ setting: { cc: 1, p, pp: 0 }, reason: '', sampling: true, expectedMbps: null });
    const tuner = { start: () => decide(1), observe: (measurement) => told.push(measurement) && decide(3) };
    const result = await copyWith(() => tuner, { list, home, ftsEndpoint: fts.url });
    expect(result.decisions).toMatchObject([{ p: 1 }, { p: 3 }]);
    expect(requests('POST').at(-1).body.params.nostreams).toBe(3);
    expect(told[0].setting.p).toBe(1);
    expect(told[0].remainingSeconds).toBeGreaterThan(0);
  });
});

it("prints the flags of FTS's own client, with reuse only for small files", async () => {
  const flagsFor = (bytes) =>
    succeed(
      ['recommend', 'davs://a.test/d/', 'root://b.test//d/', '--tool', 'fts', '--flags'].concat([
        '--files',
        '1000',
        '--bytes',
        bytes,
        '--home',
        workspace().home,
      ]),
    );
  expect(await flagsFor('100MB')).toBe('--nostreams 1 --reuse');
  expect(await flagsFor('4TB')).toMatch(/^--nostreams \d+$/);
});
