import { expect, it } from 'vitest';
import { withinLimits } from '../../../online/limits.js';
import { falcon } from '../../../online/rivals/falcon.js';
import { fts3 } from '../../../online/rivals/fts3.js';
import { RIVALS } from '../../../online/rivals/rivals.js';
import { fractionOfBest, MB, queryFor, sweep, trueMbps } from '../../offline/histories.js';
import { evidenceFor, LINK, link, simulate } from '../tuners/simulated-link.js';

const training = [1, 2, 3].flatMap((seed) => sweep({ seed }));
const query = queryFor(10 * MB, LINK);

function copyWith(tunerFor, { limits = { maxCc: 32, maxP: 8 }, mbpsOf = (setting) => trueMbps(setting) } = {}) {
  const evidence = evidenceFor(training, limits);
  return simulate(evidence, mbpsOf, { tuner: tunerFor(query, evidence), noise: 0 });
}
const lastSettingOf = (prefix) =>
  copyWith(RIVALS.find(({ name }) => name.startsWith(prefix)).prepare(training)).at(-1).setting;

it.each(RIVALS)('keeps $name within limits and pins, with history and without', ({ prepare }) => {
  const limits = { maxCc: 5, maxStreams: 12, pinned: { p: 2, pp: 3 } };
  for (const { setting } of [training, []].flatMap((records) => copyWith(prepare(records), { limits }))) {
    expect(setting).toEqual(withinLimits(setting, evidenceFor(training, limits).limits));
  }
});

it.each(['Best fixed', 'HARP without', 'ANN+OT', 'Nelder-Mead'])('brings %s near the best setting', (prefix) => {
  expect(fractionOfBest(lastSettingOf(prefix))).toBeGreaterThan(0.85);
});

it("trades speed for streams in HARP's lowering step", () => {
  const [lowered, full] = [lastSettingOf('HARP ('), lastSettingOf('HARP without')];
  expect(lowered.cc * lowered.p).toBeLessThan(full.cc * full.p);
  expect(trueMbps(lowered) / trueMbps(full)).toBeGreaterThan(0.55);
});

it.each([
  ['Tool default', { cc: 1, p: 1, pp: 0 }],
  ['Static by size', { cc: 2, p: 2, pp: 20 }],
  ['Everything at maximum', { cc: 32, p: 8, pp: 32 }],
  ['Single Chunk', { cc: 2, p: 8, pp: 1 }],
])('follows the rule of %s', (prefix, setting) => {
  expect(lastSettingOf(prefix)).toEqual(setting);
});

it('takes Falcon from two files to where the link saturates', () => {
  const late = copyWith(falcon({ penalty: 1.02, startCc: 2, p: 1 }), { mbpsOf: link() }).slice(-30);
  const meanCc = late.reduce((total, { setting }) => total + setting.cc, 0) / late.length;
  expect(meanCc).toBeGreaterThan(11);
  expect(meanCc).toBeLessThan(20);
});

it('adds two FTS3 connections a minute while throughput holds', () => {
  const tunerFor = fts3({ intervalSeconds: 60, startsAtMaximum: false, streams: 0 });
  const batches = copyWith(tunerFor, { limits: {}, mbpsOf: () => 500 });
  expect([...new Set(batches.map(({ setting }) => setting.cc))]).toEqual([66, 68, 70, 72, 74]);
});
