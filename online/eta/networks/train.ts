import type { Scalar } from '@tensorflow/tfjs-core';
import type { Rule } from '../../../logs/rules/rule.js';
import { seededRandom, shuffled } from '../../replay/random.js';
import type { Networks } from '../models.js';
import { type Example, examplesOf, scalingsOf } from './examples.js';
import { buildLayers, weightsOf } from './layers.js';
import { type Network, scaled } from './network.js';
import { loadTensorFlow, type TensorFlow } from './tensorflow.js';

export interface TrainOptions {
  seesPending?: boolean;
  mostEpochs?: number;
}

const MOST_EPOCHS = 15;
const PATIENCE = 3;
const BATCH = 32;
const LEARNING_RATE = 0.003;
const VALIDATION_SHARE = 0.2;

/** Trains δ and δνν on the newest of some finished rules. The same rules give the same weights. */
export async function trainNetworks(rules: readonly Rule[], options: TrainOptions = {}): Promise<Required<Networks>> {
  const { seesPending = false, mostEpochs = MOST_EPOCHS } = options;
  const tf = await loadTensorFlow();
  const examples = examplesOf(rules, seesPending);
  const scalings = scalingsOf(examples);
  const lanes = [...new Set(examples.map(({ inputs }) => inputs.lane))];
  return {
    delta: await fit(tf, examples, { ...scalings, lanes: null }, mostEpochs),
    'delta-nu-nu': await fit(tf, examples, { ...scalings, lanes }, mostEpochs),
  };
}

/** As in the paper: RMSProp on the mean absolute error, keeping the epoch that did best on the latest rules. */
async function fit(
  tf: TensorFlow,
  examples: Example[],
  shape: Omit<Network, 'weights'>,
  mostEpochs: number,
): Promise<Network> {
  const split = Math.floor(examples.length * (1 - VALIDATION_SHARE));
  const training = tensorsOf(tf, shuffled(examples.slice(0, split), seededRandom(1)), shape);
  const validation = tensorsOf(tf, examples.slice(split), shape);
  const model = buildLayers(tf, shape.lanes && shape.lanes.length + 1);
  const optimizer = tf.core.train.rmsprop(LEARNING_RATE);
  model.compile({ optimizer, loss: 'meanAbsoluteError' });
  let best = { loss: Number.POSITIVE_INFINITY, epoch: 0, weights: weightsOf(model) };
  try {
    for (let epoch = 0; epoch < mostEpochs && epoch <= best.epoch + PATIENCE; epoch++) {
      await model.fit(training.inputs, training.target, { batchSize: BATCH, shuffle: false, verbose: 0 });
      const loss = tf.core.tidy(() => {
        const score = model.evaluate(validation.inputs, validation.target, { batchSize: 4 * BATCH }) as Scalar;
        return score.dataSync()[0] as number;
      });
      if (loss < best.loss) best = { loss, epoch, weights: weightsOf(model) };
    }
  } finally {
    tf.core.dispose([training, validation]);
    optimizer.dispose();
    model.dispose();
  }
  return { ...shape, weights: best.weights };
}

export function tensorsOf({ core }: TensorFlow, examples: Example[], shape: Omit<Network, 'weights'>) {
  const rows = examples.map(({ inputs }) => scaled(shape, inputs));
  const parts = shape.lanes ? (['series', 'facts', 'lane'] as const) : (['series'] as const);
  return {
    inputs: parts.map((part) => core.tensor2d(rows.map((row) => row[part]))),
    target: core.tensor2d(examples.map(({ logSeconds }) => [(logSeconds - shape.target.mean) / shape.target.spread])),
  };
}
