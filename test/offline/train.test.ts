import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadLog } from '../../logs/read-log.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { recommend } from '../../online/recommend.js';
import {
  gaussians,
  LAB_SWEEP,
  loadedHistory,
  MB,
  NO_LINK,
  PATH,
  queryFor,
  record,
  sweep,
  trueMbps,
} from './histories.js';

const clustersOf = (records) => train(records).histories.flatMap(({ clusters }) => clusters);

it('gives the same knowledge for the same records', () => {
  expect(train(loadedHistory())).toEqual(train(loadedHistory()));
});

it('makes a cluster for each file size, whatever the file counts', () => {
  const records = [MB, 100 * MB].flatMap((fileBytes) =>
    sweep({ fileBytes }).map((run) => ({ ...run, files: 40 * run.cc, bytes: 40 * run.cc * fileBytes })),
  );
  expect(clustersOf(records).map(({ fileBytes }) => fileBytes)).toEqual([MB, 100 * MB]);
});

it('keeps records without link facts, or in another letter case, with the rest of their path', () => {
  expect(clustersOf([...sweep(), ...sweep({ ...NO_LINK, source: 'A.Example.ORG' })])).toHaveLength(1);
});

it('leaves records with an unknown cc or p out of the surfaces', () => {
  expect(clustersOf([...sweep(), record({ cc: null }), record({ p: null })])).toEqual(clustersOf(sweep()));
});

it('does not read badly tuned transfers on an idle link as load', () => {
  expect(clustersOf([1, 2, 3].flatMap((seed) => sweep({ seed })))[0].levels).toEqual([]);
});

it('takes out the effect of a logged transfer that shared the source', () => {
  const records = [1, 2, 3]
    .flatMap((seed) => sweep({ seed }))
    .flatMap((run, index) => {
      const time = { start: index * 60_000, durationSeconds: 30 };
      if ((index * index) % 7 > 1) return [{ ...run, ...time }];
      return [{ ...run, ...time, throughputMbps: run.throughputMbps / 2 }, record({ ...time, destination: 'other' })];
    });
  const setting = { cc: 8, p: 2, pp: 8 };
  const { mbps, lowMbps } = consult(train(records), PATH).history.overall.predict(setting);
  expect(mbps / trueMbps(setting)).toBeCloseTo(1, 1);
  expect(lowMbps / mbps).toBeGreaterThan(0.8);
});

it('has bands that hold about 95% of new transfers', () => {
  const runs = (seeds) => seeds.flatMap((seed) => sweep({ seed, noise: 0.2, ...NO_LINK }));
  const { overall } = consult(train(runs([1, 2, 3])), PATH).history;
  const fresh = runs([4, 5, 6, 7, 8, 9, 10, 11]);
  const inside = fresh.filter((run) => {
    const { lowMbps, highMbps } = overall.predict(run);
    return run.throughputMbps >= lowMbps && run.throughputMbps <= highMbps;
  });
  expect(inside.length / fresh.length).toBeGreaterThan(0.92);
  expect(inside.length / fresh.length).toBeLessThan(0.98);
});

it('learns from settings that lie on no grid', () => {
  const gaussian = gaussians(5);
  const upTo = (most) => Math.min(most, Math.ceil(Math.abs(gaussian()) * most * 0.4));
  const settings = Array.from({ length: 300 }, () => ({ cc: upTo(40), p: upTo(10), pp: upTo(20) - 1 }));
  expect(trueMbps(recommend(train(sweep({ settings })), PATH))).toBeGreaterThan(800);
});

it('finds load levels in the lab sweep that match its competing streams', async () => {
  const { records } = await loadLog(LAB_SWEEP);
  const competing = readFileSync(LAB_SWEEP, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(',').at(-1)));
  const { levels } = consult(
    train(records),
    queryFor(2 ** 20, { source: 'src.test', destination: 'dst.test' }),
  ).history;
  expect(levels).toHaveLength(3);
  for (const [index, streams] of [0, 4, 16].entries()) {
    const runs = records.filter((run, row) => competing[row] === streams && run.bytes / run.files === 2 ** 20);
    const errors = levels.map((level) =>
      Math.hypot(...runs.map((run) => Math.log(run.throughputMbps / level.predict(run).mbps))),
    );
    expect(errors.indexOf(Math.min(...errors))).toBe(index);
  }
});

it('does not grow with the number of records', () => {
  const sizeOf = (repeats) => JSON.stringify(train(Array(repeats).fill(loadedHistory()).flat())).length;
  expect(sizeOf(20)).toBeLessThan(2 * sizeOf(1));
});
