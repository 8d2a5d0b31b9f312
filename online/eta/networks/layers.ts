import type { LayersModel, SymbolicTensor } from '@tensorflow/tfjs-layers';
import { BINS, CHANNELS, FACTS } from './inputs.js';
import { EMBEDDING, STEPS, UNITS, WINDOWS } from './network.js';
import type { TensorFlow } from './tensorflow.js';

/**
 * The layers that network.ts describes: δνν if there are `places` for paths, and otherwise δ. The wasm backend has no
 * gradient for a convolution or an embedding, so they are dense layers over windows and over a one-hot.
 */
export function buildLayers({ layers: tf }: TensorFlow, places: number | null): LayersModel {
  let seed = 0;
  const initializer = () => tf.initializers.glorotUniform({ seed: ++seed });
  const dense = (name: string, units: number, activation: 'relu' | 'linear', input: SymbolicTensor) =>
    tf.layers.dense({ name, units, activation, kernelInitializer: initializer() }).apply(input) as SymbolicTensor;
  const windows = (steps: number, width: number, input: SymbolicTensor) =>
    tf.layers.reshape({ targetShape: [steps, width] }).apply(input) as SymbolicTensor;

  const series = tf.input({ shape: [BINS * CHANNELS] });
  const first = dense('first', UNITS, 'relu', windows(BINS / WINDOWS[0], WINDOWS[0] * CHANNELS, series));
  const second = dense('second', UNITS, 'relu', windows(STEPS, WINDOWS[1] * UNITS, first));
  const memory = tf.layers
    .lstm({
      name: 'memory',
      units: UNITS,
      implementation: 2,
      recurrentActivation: 'sigmoid',
      kernelInitializer: initializer(),
      recurrentInitializer: initializer(),
    })
    .apply(second) as SymbolicTensor;
  if (places === null) return tf.model({ inputs: [series], outputs: dense('time', 1, 'linear', memory) });

  const [facts, lane] = [tf.input({ shape: [FACTS] }), tf.input({ shape: [places] })];
  const branches = [memory, dense('facts', UNITS, 'relu', facts), dense('lane', EMBEDDING, 'linear', lane)];
  const joined = dense('joined', UNITS, 'relu', tf.layers.concatenate().apply(branches) as SymbolicTensor);
  return tf.model({ inputs: [series, facts, lane], outputs: dense('time', 1, 'linear', joined) });
}

export const weightsOf = ({ layers }: LayersModel): Record<string, number[][]> =>
  Object.fromEntries(
    layers
      .filter(({ weights }) => weights.length > 0)
      .map((layer) => [layer.name, layer.getWeights().map((tensor) => [...tensor.dataSync()])]),
  );
