import { expect, it } from 'vitest';
import { gatherReport } from '../../../agent/report/gather/gather.js';
import { loadKnowledge, recommend } from '../../../index.js';
import { scratchFolder } from '../../support/scratch.js';
import { learn, repeated, SWEEP, store, transfers } from './homes.js';

async function reportOn(records, options = {}) {
  const home = await learn(scratchFolder(), records);
  const { paths } = await gatherReport({ home, ...options });
  return { home, paths, ...Object.fromEntries(paths.map((path) => [path.source, path])) };
}

it('gives what recommend gives, and its gain over the latest transfers', async () => {
  const { home, slow, tuned, single } = await reportOn([
    ...transfers('slow', [...SWEEP, ...repeated(100, [[2, 1]])]),
    ...transfers('tuned', [...SWEEP, ...repeated(100, [[8, 1]])]),
    ...transfers('single', SWEEP, { daysAgo: 10 }),
    ...transfers('single', repeated(100, [[1, 1]]), { files: 1, bytes: 1e7 }),
  ]);
  const { cc, p, pp, throughputMbps } = recommend(await loadKnowledge(home), {
    source: 'slow',
    destination: 'archive',
  });
  expect(slow.advice).toMatchObject({ cc, p, pp, throughputMbps, inUse: { usual: { cc: 2, p: 1, pp: 0 } } });
  expect(slow.advice.confidence.grade).toBe('high');
  const { ratio, low, high } = slow.advice.gain;
  expect(ratio).toBeCloseTo(4, 0);
  expect([low < 4, high > 4]).toEqual([true, true]);
  expect(tuned.advice.gain).toEqual({ ratio: 1, low: 1, high: 1 });
  // A job of one file gains nothing from more files in flight.
  expect(single.advice.gain.ratio).toBe(1);
});

it("keeps to the site's limits, and says when they cost speed", async () => {
  const site = { aliases: {}, paths: [{ source: 'capped', destination: 'archive', values: { maxCc: 4 } }] };
  const { capped, free } = await reportOn(
    ['capped', 'free'].flatMap((name) => transfers(name, [...SWEEP, ...repeated(100, [[8, 1]])])),
    { site },
  );
  expect([capped.advice.cc, capped.limits.maxCc, free.advice.cc]).toEqual([4, 4, 8]);
  expect(capped.advice.gain.ratio).toBeCloseTo(0.5, 1);
});

it('claims little of history that is thin, stale, undated or without settings', async () => {
  const { thin, aging, stale, undated, bare } = await reportOn([
    ...transfers('thin', repeated(60, [[1, 1]])),
    ...transfers('aging', SWEEP, { daysAgo: 100 }),
    ...transfers('stale', SWEEP, { daysAgo: 800 }),
    ...transfers('undated', SWEEP, { start: null }),
    ...transfers('bare', repeated(20, [[null, null]])),
  ]);
  expect(thin.advice).toMatchObject({ gain: null, confidence: { grade: 'low', why: 'thin: 1 setting tried' } });
  expect(aging.advice.confidence).toEqual({ grade: 'medium', why: 'stale: 3 months old' });
  expect(stale.advice.confidence).toEqual({ grade: 'low', why: 'stale: 2 years old' });
  expect(undated.advice.confidence).toEqual({ grade: 'medium', why: 'age unknown' });
  expect(undated.load.dated).toBe(false);
  expect(bare.advice).toMatchObject({ gain: null, inUse: null, throughputMbps: null, confidence: { grade: 'none' } });
});

it('shows a busy spell as load, and a bad setting as none', async () => {
  const records = transfers('busy', repeated(4, SWEEP));
  for (const record of records.slice(100, 140)) record.throughput_mbps /= 2;
  const { overTime } = (await reportOn(records)).busy.load;
  const during = (from, to) =>
    overTime.filter(([at]) => at > Date.parse(records[from].start) && at < Date.parse(records[to].start));
  expect(Math.max(...during(105, 135).map(([, percent]) => percent))).toBeLessThan(65);
  expect(Math.min(...during(150, 280).map(([, percent]) => percent))).toBeGreaterThan(90);
});

it('scores the clusters of file size, and keeps a row for each tool', async () => {
  const sized = [1e8, 1e10, 1e12].flatMap((bytes, index) => transfers('mixed', SWEEP, { bytes, daysAgo: 4 * index }));
  const { paths } = await reportOn([...transfers('mixed', repeated(9, SWEEP), { tool: 'http', bytes: 1e9 }), ...sized]);
  const unlabelled = paths.find(({ tool }) => tool === null);
  expect(paths).toHaveLength(2);
  expect([unlabelled.advice, ...unlabelled.adviceBySize].map(({ fileBytes }) => fileBytes)).toEqual([
    1e5, 1e5, 1e7, 1e9,
  ]);
  expect(unlabelled.links[0].sizeScores.toSorted((a, b) => b.score - a.score)[0].k).toBe(3);
});

it('counts the records that came after the analysis', async () => {
  const { home } = await reportOn(transfers('a', SWEEP));
  await store(home, transfers('b', repeated(5, [[1, 1]])));
  expect(await gatherReport({ home })).toMatchObject({ records: SWEEP.length, unanalysedRecords: 5 });
});
