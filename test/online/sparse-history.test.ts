import { expect, it } from 'vitest';
import { PRODUCTION_LOGS, tryProduction } from '../../bench/scale/production.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { recommend } from '../../online/recommend.js';
import { GRID, MB, NO_LINK, queryFor, sweep } from '../offline/histories.js';

const serverLog = (settings, fileBytes = MB) =>
  train(sweep({ settings, fileBytes, ...NO_LINK }).map((run) => ({ ...run, pp: null })));
const JOB_SIZES = Array.from({ length: 60 }, (_, job) => ({ cc: 1 + (job % 4), p: 1, pp: 0 }));

it.each(Object.keys(PRODUCTION_LOGS))('beats the logged setting, within a band that holds, given %s', (log) => {
  const { ofBest, loggedOfBest, inBand } = tryProduction(PRODUCTION_LOGS[log], { paths: 20, days: 60, seed: 2 });
  expect(ofBest).toBeGreaterThan(1.3 * loggedOfBest);
  expect(inBand).toBeGreaterThan(0.88);
  expect(inBand).toBeLessThan(0.995);
});

it('calls a log thin when its cc only follows the size of each job, and goes beyond it', () => {
  const knowledge = serverLog(JOB_SIZES);
  expect(consult(knowledge, queryFor(MB)).history).toMatchObject({ thin: true, settings: 4 });
  expect(recommend(knowledge, queryFor(MB))).toMatchObject({
    cc: 8,
    reason: expect.stringContaining('thin evidence (only cc 1 to 4 and p 1)'),
  });
});

it('pipelines small files, and not large ones, when the log does not give pp', () => {
  const unpipelined = GRID.filter(({ pp }) => pp === 0);
  const ppFor = (fileBytes) => recommend(serverLog(unpipelined, fileBytes), queryFor(fileBytes)).pp;
  expect(ppFor(0.1 * MB)).toBeGreaterThanOrEqual(8);
  expect(ppFor(1000 * MB)).toBe(0);
});

it('does not ask for more streams when the one logged setting fills the link', () => {
  const knowledge = train(sweep({ settings: Array(20).fill({ cc: 2, p: 4, pp: 0 }), fileBytes: 1000 * MB }));
  expect(recommend(knowledge, queryFor(1000 * MB))).toMatchObject({ cc: 2, p: 4 });
});

it('says why a path whose logs lack p gets the heuristic', () => {
  const runs = sweep({ settings: JOB_SIZES, fileBytes: MB, ...NO_LINK }).map((run) => ({ ...run, p: null }));
  expect(recommend(train(runs), queryFor(MB))).toMatchObject({
    basis: 'heuristic',
    reason: expect.stringContaining('60 transfers on this path, but do not give both cc and p'),
  });
  expect(recommend(train([]), queryFor(MB)).reason).not.toContain('cc and p');
});
