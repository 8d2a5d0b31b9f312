import fc from 'fast-check';
import { expect, it } from 'vitest';
import { groupFiles } from '../../../logs/transfers/rebuild.js';
import { anyTraffic, endOf, NOON, runOf, totalOf } from '../support/server-logs.js';

const SEEDED = { seed: 5, numRuns: 150 };
const HOUR = 3_600_000;

const shapes = async (files) => (await groupFiles(files)).map(({ files, cc, p }) => [files, cc, p]);

/** Runs one after another, `gapMs` apart. */
function inTurn(runs, gapMs) {
  const files = [];
  for (const run of runs) files.push(...runOf({ ...run, at: files.length > 0 ? endOf(files) + gapMs : 0 }));
  return files;
}

it('makes one record of a run, and leaves unknown what no line tells', async () => {
  const files = runOf();
  expect(await groupFiles(files)).toEqual([
    {
      start: NOON,
      source: 'a.example.org',
      destination: '192.0.2.2',
      tool: 'globus-url-copy',
      bandwidthMbps: null,
      rttMs: null,
      bufferBytes: 87380,
      files: 20,
      bytes: 20_000_000,
      cc: 4,
      p: 2,
      pp: null,
      durationSeconds: endOf(files) / 1000,
      throughputMbps: expect.closeTo(160_000 / endOf(files), 6),
    },
  ]);
  expect(await groupFiles(runOf({ p: null, destination: null }))).toMatchObject([{ p: null, destination: 'unknown' }]);
});

it('keeps apart the users, jobs, paths and stream counts that run at once', async () => {
  const others = [{ user: 'bob' }, { job: 'j1' }, { destination: '192.0.2.3' }, { p: 8 }];
  const files = [{}, ...others].flatMap((fields, index) => runOf({ at: 100 * index, cc: index + 1, ...fields }));
  expect((await groupFiles(files)).map(({ cc }) => cc)).toEqual([1, 2, 3, 4, 5]);
});

it('counts the files in flight on a link across the jobs of a third party', async () => {
  const files = runOf({ loggedBy: null, cc: 8, files: 40 }).map((file, index) => ({ ...file, job: `job${index}` }));
  expect(await shapes(files)).toEqual([[40, 8, 2]]);
});

it('makes lone files lone records', async () => {
  const lone = { files: 1, cc: 1 };
  expect(await shapes(inTurn([lone, lone, lone], 20_000))).toEqual(Array(3).fill([1, 1, 2]));
});

it('tells runs at one setting apart by a pause that is long beside their turnarounds', async () => {
  expect(await shapes(inTurn([{}, {}], 700))).toEqual(Array(2).fill([20, 4, 2]));
  expect(await shapes(runOf({ cc: 1, turnaroundMs: 700 }))).toEqual([[20, 1, 2]]);
});

it('does not take a slight overlap of one channel’s files for concurrency', async () => {
  expect(await shapes(runOf({ cc: 1, turnaroundMs: -5 }))).toEqual([[20, 1, 2]]);
});

it('finds a change of setting while the earlier files still drain', async () => {
  const records = await groupFiles(
    inTurn(
      [
        { cc: 2, files: 100 },
        { cc: 16, files: 400, folder: 'next' },
      ],
      -500,
    ),
  );
  expect(records.map(({ cc }) => cc)).toEqual([2, 16]);
  expect(records[1].throughputMbps / records[0].throughputMbps).toBeCloseTo(8, 0);
});

it('cuts a run of days into pieces that each show its setting and rate', async () => {
  const files = runOf({ files: 20_000, cc: 4, fileMs: 50_000 });
  const records = await groupFiles(files);
  expect(records.length).toBeGreaterThan(endOf(files) / (2 * HOUR));
  for (const { cc, durationSeconds, throughputMbps } of records) {
    expect(cc).toBe(4);
    expect(durationSeconds).toBeGreaterThanOrEqual(3600);
    expect(throughputMbps / ((4 * 8) / 50)).toBeCloseTo(1, 1);
  }
});

it('keeps files that a whole-second clock shows as taking no time', async () => {
  const inSeconds = (ms) => Math.floor(ms / 1000) * 1000;
  const files = runOf({ files: 60, cc: 2, fileMs: 600 });
  const timed = files.map((file) => ({ ...file, start: inSeconds(file.start), end: inSeconds(file.end) }));
  expect(await shapes(timed)).toEqual([[60, 2, 2]]);
});

it('rebuilds the settings of back-to-back runs, with any pause or none', async () => {
  const run = fc.record({ cc: fc.constantFrom(1, 2, 4, 8, 32), rounds: fc.integer({ min: 12, max: 30 }) });
  const differing = (runs) => runs.filter(({ cc }, index) => cc !== runs[index - 1]?.cc);
  await fc.assert(
    fc.asyncProperty(
      fc.array(run, { minLength: 1, maxLength: 5 }).map(differing),
      fc.nat(5000),
      async (runs, gapMs) => {
        const files = inTurn(
          runs.map(({ cc, rounds }) => ({ cc, files: cc * rounds + 1 })),
          gapMs,
        );
        // With no pause, the lone last file of a run could as well be the first of the next.
        const sizes = runs.map(({ cc, rounds }) => [
          expect.toSatisfy((count) => Math.abs(count - cc * rounds - 1) <= 1),
          cc,
          2,
        ]);
        expect(await shapes(files)).toEqual(sizes);
      },
    ),
    SEEDED,
  );
});

it('counts every file and byte once, whatever the order of the lines and however often they repeat', async () => {
  await fc.assert(
    fc.asyncProperty(anyTraffic, async (files) => {
      const records = await groupFiles(files);
      expect([totalOf(records, 'files'), totalOf(records, 'bytes')]).toEqual([files.length, totalOf(files, 'bytes')]);
      expect(records.filter(({ cc, files }) => !(cc >= 1 && cc <= files))).toEqual([]);
      expect(await groupFiles([...files.toReversed(), ...files.slice(0, 50)])).toEqual(records);
    }),
    SEEDED,
  );
});
