// δ:   the series → two convolutions → an LSTM → the time.
// δνν: the same, joined with the rule's own size and an embedding of its path before two more layers.
// TensorFlow.js trains them (train.ts). This runs the saved weights, so that a prediction need not load it.
import type { PointModel } from '../model.js';
import { BINS, CHANNELS, FACTS, type Inputs, Traffic } from './inputs.js';

/** The paper's n. Its 32 takes over three times as long to train. */
export const UNITS = 16;
export const EMBEDDING = 8;
/** The width and the stride of each convolution, in steps of its input. */
export const WINDOWS = [5, 3] as const;
export const STEPS = BINS / WINDOWS[0] / WINDOWS[1];

export type Scaling = { mean: number; spread: number };

/** A trained network, as plain JSON. */
export interface Network {
  /** The paths that its embedding knows. Null for δ, which has none. */
  lanes: string[] | null;
  /** Each channel is divided by its own, so that an empty bin stays 0. */
  channelSpreads: number[];
  facts: Scaling[];
  /** Of the log of the time. */
  target: Scaling;
  /** By layer: the kernel, row by row; for the LSTM the recurrent kernel; and the bias. */
  weights: Record<string, number[][]>;
}

export function networkModel(current: () => Network | null, seesPending = false): PointModel {
  const traffic = new Traffic(seesPending);
  return {
    created: (request) => traffic.created(request),
    finished: (rule) => traffic.finished(rule),
    predict(request) {
      const network = current();
      return network && runNetwork(network, traffic.inputsFor(request));
    },
  };
}

/** In seconds. */
export function runNetwork(network: Network, inputs: Inputs): number {
  const layer = (name: string, input: ArrayLike<number>): number[] => {
    const [kernel = [], bias = []] = network.weights[name] ?? [];
    return addProduct([...bias], input, kernel);
  };
  const convolve = (name: string, input: number[], width: number): number[] => {
    const output: number[] = [];
    for (let at = 0; at < input.length; at += width) output.push(...layer(name, input.slice(at, at + width)).map(relu));
    return output;
  };
  const { series, facts, lane } = scaled(network, inputs);
  const steps = convolve('second', convolve('first', series, WINDOWS[0] * CHANNELS), WINDOWS[1] * UNITS);
  let state = lastOfLstm(network.weights.memory ?? [], steps);
  if (network.lanes) {
    state = layer('joined', [...state, ...layer('facts', facts).map(relu), ...layer('lane', lane)]).map(relu);
  }
  return Math.exp((layer('time', state)[0] as number) * network.target.spread + network.target.mean);
}

/** The three inputs as the layers take them. The path is one-hot, with a last place for any unknown one. */
export function scaled({ lanes, channelSpreads, facts }: Omit<Network, 'weights'>, inputs: Inputs) {
  const place = lanes?.includes(inputs.lane) ? lanes.indexOf(inputs.lane) : (lanes?.length ?? 0);
  const series = new Array<number>(BINS * CHANNELS);
  for (let at = 0; at < series.length; at++) {
    series[at] = (inputs.series[at] as number) / (channelSpreads[at % CHANNELS] as number);
  }
  return {
    series,
    facts: facts.slice(0, FACTS).map(({ mean, spread }, at) => ((inputs.facts[at] as number) - mean) / spread),
    lane: Array.from({ length: (lanes?.length ?? 0) + 1 }, (_, at) => Number(at === place)),
  };
}

/** The gates are in Keras's order: input, forget, cell, output. */
function lastOfLstm([kernel = [], recurrent = [], bias = []]: number[][], steps: number[]): number[] {
  const cells = new Array<number>(UNITS).fill(0);
  const output = new Array<number>(UNITS).fill(0);
  for (let step = 0; step < STEPS; step++) {
    const gates = addProduct([...bias], steps.slice(step * UNITS, (step + 1) * UNITS), kernel);
    addProduct(gates, output, recurrent);
    for (let unit = 0; unit < UNITS; unit++) {
      const kept = sigmoid(gates[UNITS + unit] as number) * (cells[unit] as number);
      const cell = kept + sigmoid(gates[unit] as number) * Math.tanh(gates[2 * UNITS + unit] as number);
      cells[unit] = cell;
      output[unit] = sigmoid(gates[3 * UNITS + unit] as number) * Math.tanh(cell);
    }
  }
  return output;
}

function addProduct(sums: number[], input: ArrayLike<number>, kernel: number[]): number[] {
  const width = sums.length;
  for (let row = 0; row < input.length; row++) {
    const value = input[row] as number;
    if (value === 0) continue;
    for (let at = 0; at < width; at++) (sums[at] as number) += value * (kernel[row * width + at] as number);
  }
  return sums;
}

const relu = (value: number): number => Math.max(0, value);
const sigmoid = (value: number): number => 1 / (1 + Math.exp(-value));
