import { meanOf } from '../../offline/statistics.js';
import { seededRandom } from '../replay/random.js';

const STEPS = 300_000;
const MOST_EPOCHS = 2000;
const FIRST_RATE = 0.02;
/** Inputs are logarithms. One that hardly varies in training must not be blown up into a large one. */
const LEAST_DEVIATION = 0.5;

export interface Example {
  inputs: number[];
  output: number;
}

/**
 * A seeded regression net with one tanh layer, trained by stochastic gradient descent at a falling rate.
 * Written out because the maintained libraries weigh a hundred megabytes and train asynchronously.
 */
export function trainNet(examples: readonly Example[], hiddenUnits: number): (inputs: number[]) => number {
  const random = seededRandom(1);
  const standardise = standardiser(examples);
  const rows = examples.map(({ inputs, output }) => ({ inputs: standardise(inputs), output }));
  const width = rows[0]?.inputs.length ?? 0;
  const units = Array.from({ length: hiddenUnits }, () => ({
    weights: Float64Array.from({ length: width }, () => random() - 0.5),
    outputWeight: (random() - 0.5) / hiddenUnits,
    activation: 0,
  }));
  let bias = meanOf(rows, ({ output }) => output);

  const forward = (inputs: number[]) => {
    let output = bias;
    for (const unit of units) {
      let sum = 0;
      for (let index = 0; index < width; index++) sum += (unit.weights[index] ?? 0) * (inputs[index] ?? 0);
      unit.activation = Math.tanh(sum);
      output += unit.outputWeight * unit.activation;
    }
    return output;
  };

  const steps = Math.min(STEPS, MOST_EPOCHS * rows.length);
  for (let step = 0; step < steps; step++) {
    const row = rows[Math.floor(random() * rows.length)];
    if (!row) continue;
    const change = FIRST_RATE * (1 - step / steps) * Math.tanh(row.output - forward(row.inputs));
    bias += change;
    for (const unit of units) {
      const inner = change * unit.outputWeight * (1 - unit.activation ** 2);
      unit.outputWeight += change * unit.activation;
      for (let index = 0; index < width; index++) {
        unit.weights[index] = (unit.weights[index] ?? 0) + inner * (row.inputs[index] ?? 0);
      }
    }
  }
  return (inputs) => forward(standardise(inputs));
}

/** Centres and scales each input, and appends the constant that carries the units' biases. */
function standardiser(examples: readonly Example[]): (inputs: number[]) => number[] {
  const columns = (examples[0]?.inputs ?? []).map((_, index) => {
    const mean = meanOf(examples, ({ inputs }) => inputs[index] ?? 0);
    const variance = meanOf(examples, ({ inputs }) => ((inputs[index] ?? 0) - mean) ** 2);
    return { mean, deviation: Math.max(LEAST_DEVIATION, Math.sqrt(variance)) };
  });
  return (inputs) => [...columns.map(({ mean, deviation }, index) => ((inputs[index] ?? 0) - mean) / deviation), 1];
}
