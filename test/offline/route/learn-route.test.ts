import { expect, it } from 'vitest';
import { train } from '../../../offline/train.js';
import { recommend } from '../../../online/recommend.js';
import { dated, PATH, sweep, sweeps } from '../histories.js';

it('starts a new history when the link of a path changes, and answers from the latest', () => {
  const old = sweep({ bandwidthMbps: 100 }).map((run) => ({ ...run, throughputMbps: run.throughputMbps / 10 }));
  const knowledge = train([...old, ...old, ...sweep()]);
  expect(recommend(knowledge, PATH).throughputMbps).toBeGreaterThan(700);
  expect(recommend(knowledge, { ...PATH, bandwidthMbps: 100 }).throughputMbps).toBeLessThan(100);
});

it('answers from a new link even when its logs have one setting and the old link had a sweep', () => {
  const slow = sweeps(3, { bandwidthMbps: 100 }).map((run) => ({ ...run, throughputMbps: run.throughputMbps / 10 }));
  const since = sweep({ settings: Array(30).fill({ cc: 8, p: 2, pp: 8 }) });
  expect(recommend(train([...slow, ...since]), PATH).throughputMbps).toBeGreaterThan(700);
});

it('learns the same from a log however long ago it was written', () => {
  const rateFrom = (day) => recommend(train(dated(sweeps(2), day, day + 200)), PATH).throughputMbps;
  expect(rateFrom(-5000)).toBeCloseTo(rateFrom(0), 0);
});

it('forgets records that years of newer ones have replaced', () => {
  const [{ records }] = train(dated(sweeps(10), 0, 1440)).histories[0].clusters;
  expect(records / 720).toBeCloseTo(0.5, 1);
});
