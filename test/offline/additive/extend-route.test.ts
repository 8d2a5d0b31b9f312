import { expect, it } from 'vitest';
import { extendRoute } from '../../../offline/additive/extend-route.js';
import { emptyKnowledge } from '../../../offline/knowledge.js';
import { learnRoute } from '../../../offline/route/learn-route.js';
import { historiesOf } from '../../../offline/route/route-state.js';
import { consult } from '../../../online/evidence.js';
import {
  dated,
  loadedHistory,
  logOf,
  MB,
  NO_LINK,
  PATH,
  policed,
  record,
  sweep,
  sweeps,
  trueMbps,
} from '../histories.js';

const learn = (records) => learnRoute(logOf(records), new Float32Array(records.length));
const extend = (state, records) => extendRoute(state, logOf(records), new Float32Array(records.length));
const historyOf = (state) => consult({ ...emptyKnowledge(), histories: historiesOf(state) }, PATH).history;

const learnt = learn(dated(sweeps(6), 0, 30));

it('adds new records to the load level that they ran at', () => {
  const past = learn(dated([...loadedHistory(), ...loadedHistory()], 0, 1));
  const { levels } = historyOf(extend(past, dated(sweeps(2, { rivals: 40 }), 1, 1.1)));
  const setting = { cc: 16, p: 2, pp: 8 };
  expect(levels.map(({ share }) => share)).toEqual([4 / 14, 6 / 14, 4 / 14].map((share) => expect.closeTo(share, 1)));
  expect(levels[1].predict(setting).mbps / trueMbps(setting, 10 * MB, 40)).toBeCloseTo(1, 1);
});

it('gives new records more say the newer they are', () => {
  const faster = sweep({ seed: 9 }).map((run) => ({ ...run, throughputMbps: 1.3 * run.throughputMbps }));
  const rateAfter = (day) =>
    historyOf(extend(learnt, dated(faster, day, day + 1))).overall.predict({ cc: 2, p: 2, pp: 2 }).mbps;
  expect(rateAfter(300) / rateAfter(30)).toBeGreaterThan(1.07);
});

it('takes records that lack link facts, a date or a setting', () => {
  const { histories } = extend(learnt, [record({ ...NO_LINK, pp: 2, throughputMbps: 900 }), record({ cc: null })]);
  expect(histories).toMatchObject([{ records: 434, current: true, clusters: [{ cluster: { records: 433 } }] }]);
});

it.each([
  ['files of a new size', sweep({ fileBytes: 0.1 * MB }).slice(0, 1)],
  ['a setting that was never tried', sweep({ settings: [{ cc: 128, p: 1, pp: 2 }] })],
  ['a new link', sweep({ rttMs: 200 }).slice(0, 1)],
  ['rates unlike those of the past', policed(sweep())],
  ['a third more records', sweeps(2)],
])('asks to be learnt again on meeting %s', (_, records) => {
  expect(extend(learnt, dated(records, 30, 31))).toBeNull();
});
