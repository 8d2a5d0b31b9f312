// Times fits and steps on simulated series, and statsmodels on the same ARMA fits. Needs node's --expose-gc.
import { Evaluator } from '../../online/forecast/evaluate/evaluator.js';
import { fit } from '../../online/forecast/fit.js';
import { median } from '../support/measure.js';
import { askReference } from './reference.js';
import { simulate } from './simulate.js';

const LOAD = { ar: [1.2, -0.25], ma: [-0.5, 0.1], mean: 10 };
const seriesOf = (count: number, length: number) =>
  Array.from({ length: count }, (_, seed) => simulate(LOAD, length, seed + 1));

function millisecondsOf(work: () => unknown): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

function heapMegabytes(): string {
  if (!globalThis.gc) throw new Error('Run with NODE_OPTIONS=--expose-gc');
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return ((heapUsed + arrayBuffers) / 1e6).toFixed(2);
}

const short = seriesOf(200, 600);
const fitEach = () => {
  for (const values of short) fit('AR(16)', values);
};
const before = process.cpuUsage();
const rounds = Array.from({ length: 100 }, () => millisecondsOf(fitEach) / short.length);
const { user, system } = process.cpuUsage(before);
const [typical, least, most] = [median(rounds), Math.min(...rounds), Math.max(...rounds)].map((ms) => ms.toFixed(3));
console.log(`AR(16) on 600 values: ${typical} ms a fit; rounds from ${least} to ${most}`);
console.log(`In processor time: ${((user + system) / 1000 / rounds.length / short.length).toFixed(3)} ms a fit`);

const [stream = new Float64Array()] = seriesOf(1, 1_000_000);
const predictor = fit('AR(16)', stream.subarray(0, 600));
const heaps: string[] = [];
let milliseconds = 0;
for (let million = 0; million < 10; million++) {
  milliseconds += millisecondsOf(() => {
    for (const value of stream) {
      predictor.step(value);
      predictor.predict(30);
    }
  });
  heaps.push(heapMegabytes());
}
console.log(`A step and 30 predictions: ${(milliseconds / 10_000).toFixed(2)} µs. MB after each million: ${heaps}`);

const evaluator = new Evaluator(30);
const scoring = millisecondsOf(() => {
  for (const value of stream) {
    evaluator.expect(predictor.predict(30));
    evaluator.observe(value);
    predictor.step(value);
  }
});
console.log(`The same, evaluated: ${(scoring / 1000).toFixed(2)} µs`);

const long = seriesOf(9, 2000);
const ours = long.map((values) => millisecondsOf(() => fit('ARMA(2,2)', values)));
const answers = await askReference(
  long.map((values) => ({ values: [...values], order: [2, 0, 2], steps: 1, ours: fit('ARMA(2,2)', values).model })),
);
const theirs = answers.map(({ seconds = NaN }) => 1000 * seconds);
console.log(`ARMA(2,2) on 2,000 values: ${median(ours).toFixed(0)} ms; statsmodels ${median(theirs).toFixed(0)} ms`);
console.log(`Each of ours: ${ours.map(Math.round)}. Each of theirs: ${theirs.map(Math.round)}`);

for (const length of [2000, 100_000]) {
  const taken = millisecondsOf(() => fit('auto', stream.subarray(0, length), { steps: 30 }));
  console.log(`auto on ${length} values: ${taken.toFixed(0)} ms`);
}
