import { expect, it } from 'vitest';
import { datasetsOf } from '../../../online/replay/datasets.js';
import { drawsFrom } from '../../../online/replay/draws.js';
import { seededRandom } from '../../../online/replay/random.js';
import { replayCopy } from '../../../online/replay/replay-copy.js';
import { fixedSetting } from '../../../online/tuners/fixed.js';
import { record } from '../../offline/histories.js';

const at = (cc) => ({ cc, p: 1, pp: 0 });
const [dataset] = datasetsOf([1, 4, 16].map((cc) => record({ ...at(cc), throughputMbps: 10 * cc })));
const replay = (tuner, maxCc = 16) =>
  replayCopy(tuner, {
    dataset,
    limits: { maxCc, maxP: 1, maxPp: 0, maxStreams: 16, pinned: {} },
    seconds: 100,
    draw: drawsFrom(dataset.cells, seededRandom(1)),
  });

it('scores a fixed setting at its share of the best', () => {
  expect(replay(fixedSetting(at(4), ''))).toEqual({ fractionOfBest: 0.25, streams: 4 });
});

it('runs an unmeasured setting as the nearest measured one, streams included', () => {
  expect(replay(fixedSetting(at(9), ''))).toEqual({ fractionOfBest: 1, streams: 16 });
});

it('holds a policy to the limits', () => {
  expect(replay(fixedSetting(at(16), ''), 4).streams).toBe(4);
});

it('charges for a slow sample and for the change that follows it', () => {
  const tuner = { ...fixedSetting(at(16), ''), start: () => ({ setting: at(4), sampling: true }) };
  const seconds = 5 + 14 * 0.04 + (100 * 160 - 5 * 40) / 160;
  expect(replay(tuner).fractionOfBest).toBeCloseTo(100 / seconds, 6);
});
