import { expect, it } from 'vitest';
import { train } from '../../../offline/train.js';
import { consult } from '../../../online/evidence.js';
import { adaptiveSampling } from '../../../online/tuners/adaptive-sampling.js';
import { fractionOfBest, gaussians, loadedHistory, MB, PATH, trueMbps } from '../../offline/histories.js';

const evidence = consult(train(loadedHistory()), PATH);
const under = (rivals) => (setting) => trueMbps(setting, 10 * MB, rivals);
const changesIn = (decisions) =>
  decisions.slice(1).filter(({ setting }, index) => setting !== decisions[index].setting).length;

function run(batches, mbpsOf, remainingSeconds = 600) {
  const tuner = adaptiveSampling(evidence);
  const decisions = [tuner.start()];
  for (let batch = 0; batch < batches; batch++) {
    const { setting } = decisions.at(-1);
    decisions.push(tuner.observe({ setting, throughputMbps: mbpsOf(setting, batch), seconds: 3, remainingSeconds }));
  }
  return decisions;
}

it('starts with a sample at the optimum of the median level', () => {
  const { levels } = evidence.history;
  expect(run(0)[0]).toMatchObject({ setting: levels[levels.length >> 1].optimum, sampling: true });
});

it.each([0, 40, 250])('settles near the best within three samples against %d rival streams', (rivals) => {
  const { setting, sampling, expectedMbps } = run(3, under(rivals)).at(-1);
  expect(sampling).toBe(false);
  expect(fractionOfBest(setting, 10 * MB, rivals)).toBeGreaterThan(0.93);
  expect(Math.abs(expectedMbps / under(rivals)(setting) - 1)).toBeLessThan(0.07);
});

it('follows the load up and down again', () => {
  const decisions = run(30, (setting, batch) => under(batch >= 10 && batch < 20 ? 250 : 0)(setting));
  expect(fractionOfBest(decisions[14].setting, 10 * MB, 250)).toBeGreaterThan(0.93);
  expect(fractionOfBest(decisions[24].setting)).toBeGreaterThan(0.93);
});

it('does not chase noise or single bad batches', () => {
  const gaussian = gaussians(9);
  const noisy = (setting, batch) => under(40)(setting) * Math.exp(0.05 * gaussian()) * (batch % 10 === 9 ? 0.3 : 1);
  expect(changesIn(run(200, noisy).slice(3))).toBe(0);
});

it.each([0.02, 5])('settles and expects what it measures at %d times any level', (factor) => {
  const decisions = run(20, (setting) => factor * under(40)(setting));
  const { setting, expectedMbps, reason } = decisions.at(-1);
  expect(changesIn(decisions.slice(6))).toBe(0);
  expect(expectedMbps / (factor * under(40)(setting))).toBeCloseTo(1, 1);
  expect(reason).toContain('within the band');
});

it('keeps its setting when the copy is too short to repay a change', () => {
  const [first, second] = run(1, under(250), 1);
  expect(second).toMatchObject({ setting: first.setting, sampling: false });
});

it('learns nothing from a batch that moved nothing', () => {
  const [first, second] = run(1, () => 0);
  expect(second).toMatchObject({ setting: first.setting, expectedMbps: first.expectedMbps });
});

it('holds the heuristic setting and expects nothing when there is no history', () => {
  const none = consult(train([]), PATH);
  expect(adaptiveSampling(none).start()).toMatchObject({ setting: none.heuristic, expectedMbps: null });
});
