import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endOf } from '../../../logs/rules/rule.js';
import { meanOf } from '../../../offline/statistics.js';
import { isGood } from '../../../online/eta/model.js';
import { paperModel } from '../../../online/eta/models.js';
import { examplesOf } from '../../../online/eta/networks/examples.js';
import { buildLayers } from '../../../online/eta/networks/layers.js';
import { runNetwork } from '../../../online/eta/networks/network.js';
import { loadTensorFlow } from '../../../online/eta/networks/tensorflow.js';
import { tensorsOf, trainNetworks } from '../../../online/eta/networks/train.js';
import { alpha, alphaPrime } from '../../../online/eta/paper/alpha.js';
import { bestConstant } from '../../../online/eta/paper/kappa.js';
import { taught } from '../../../online/eta/timeline.js';
import { historyOf, START } from './histories.js';

const next = (name, rules, createdAt = endOf(rules.at(-1))) =>
  taught(paperModel(name, {}), rules).predict({ ...rules[0].request, createdAt })?.seconds;

test('no constant is good more often than κ', () => {
  const seconds = fc.integer({ min: 1, max: 300 });
  fc.assert(
    fc.property(fc.array(seconds, { minLength: 1 }), seconds, (times, other) => {
      const hits = (constant, threshold) => times.filter((time) => isGood(constant, time, threshold)).length;
      return hits(bestConstant(times), 0.1 + 1e-9) >= hits(other, 0.1 - 1e-9);
    }),
    { seed: 1 },
  );
});

test('a wait in the queue tilts α, and not α′', () => {
  const progress = {
    marks: [
      { seconds: 110, files: 1 },
      { seconds: 120, files: 2 },
    ],
  };
  expect(alphaPrime().predict({ files: 10 }, progress)).toBeCloseTo(200);
  expect(alpha().predict({ files: 10 }, progress)).toBeCloseTo(230 / 3 + 9 * 60);
});

test('β* finds the summary that suits, and has nothing after a day of silence', () => {
  const rules = historyOf(60, (index) => ({ seconds: index % 3 === 0 ? 10 : 50 }), { noise: 0 });
  expect(next('beta-star', rules)).toBe(50);
  expect(next('beta-star', rules, START + 2 * 864e5)).toBeUndefined();
});

test('γ follows a cycle', () => {
  const secondsAt = (index) => 15 + 10 * Math.sin(index / 2);
  const rules = historyOf(300, (index) => ({ seconds: secondsAt(index), start: START + 30_000 * index }), {
    noise: 0.01,
  });
  expect(Math.abs(next('gamma', rules, START + 30_000 * 300) - secondsAt(300))).toBeLessThan(1);
});

test('δνν learns what size means, and saved weights run as TensorFlow.js runs them', async () => {
  const rules = historyOf(200, (_, random) => {
    const bytes = Math.round(10 ** (9 + 2 * random()));
    return { bytes, seconds: bytes / 1e8 };
  });
  const networks = JSON.parse(JSON.stringify(await trainNetworks(rules, { mostEpochs: 8 })));
  const examples = examplesOf(rules, false).slice(-20);
  const errorOf = (network) =>
    meanOf(examples, ({ inputs, logSeconds }) => Math.abs(Math.log(runNetwork(network, inputs)) - logSeconds));
  expect(errorOf(networks['delta-nu-nu'])).toBeLessThan(errorOf(networks.delta) / 2);

  const tf = await loadTensorFlow();
  for (const network of Object.values(networks)) {
    const model = buildLayers(tf, network.lanes && network.lanes.length + 1);
    for (const [name, values] of Object.entries(network.weights)) {
      const layer = model.getLayer(name);
      layer.setWeights(layer.getWeights().map(({ shape }, at) => tf.core.tensor(values[at], shape)));
    }
    const outputs = model.predict(tensorsOf(tf, examples, network).inputs).dataSync();
    examples.forEach(({ inputs }, at) => {
      expect(Math.log(runNetwork(network, inputs))).toBeCloseTo(
        outputs[at] * network.target.spread + network.target.mean,
        3,
      );
    });
  }
});
