import { InputError } from '../../../logs/input-error.js';
import { clamp } from '../../../offline/statistics.js';
import { seededRandom } from '../../replay/random.js';
import { checkWhole, MAX_FIT_VALUES, MAX_LEADS } from '../limits.js';
import { formatSpec, parseSpec } from '../spec.js';

/** The least and the most, both included. */
type Lengths = readonly [number, number];

export interface ComparisonPlan {
  models: readonly string[];
  /** How many stretches of the series each model is tried on. */
  intervals?: number;
  steps?: number;
  fitLength?: Lengths;
  testLength?: Lengths;
  seed?: number;
}

/** One model, fitted to a stretch of the series and tested on the stretch that follows. */
export interface Case {
  model: string;
  /** The same for the cases that share their stretches. */
  interval: number;
  start: number;
  fitLength: number;
  testLength: number;
  steps: number;
}

const MAX_CASES = 100_000;
const LONGEST_BY_DEFAULT = 2000;

/** Draws the lengths and places of the stretches at random. Each model gets the same ones, so luck favours none. */
export function drawCases(length: number, plan: ComparisonPlan): Case[] {
  const models = [...new Set(plan.models.map((model) => formatSpec(parseSpec(model))))];
  if (models.length === 0) throw new InputError('Name at least one model to compare');
  const intervals = checkWhole(
    'The number of intervals',
    plan.intervals ?? 30,
    1,
    Math.floor(MAX_CASES / models.length),
  );
  const steps = checkWhole('The number of steps to compare', plan.steps ?? 1, 1, MAX_LEADS);
  const fit = checked('fit', plan.fitLength ?? byDefault(length / 2, 2), 2, MAX_FIT_VALUES);
  const test = checked('test', plan.testLength ?? byDefault(length / 4, steps), steps, Number.MAX_SAFE_INTEGER);
  if (fit[0] + test[0] > length) {
    throw new InputError(`The series has ${length} values: too few to fit to ${fit[0]} and then test on ${test[0]}`);
  }

  const random = seededRandom(checkWhole('The seed', plan.seed ?? 1, 0, 2 ** 32 - 1));
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  return Array.from({ length: intervals }).flatMap((_, interval) => {
    const fitLength = between(fit[0], Math.min(fit[1], length - test[0]));
    const testLength = between(test[0], Math.min(test[1], length - fitLength));
    const start = between(0, length - fitLength - testLength);
    return models.map((model) => ({ model, interval, start, fitLength, testLength, steps }));
  });
}

function byDefault(share: number, least: number): Lengths {
  const most = clamp(Math.floor(share), least, LONGEST_BY_DEFAULT);
  return [Math.max(least, most >> 1), most];
}

function checked(purpose: string, [shortest, longest]: Lengths, least: number, most: number): Lengths {
  checkWhole(`The shortest ${purpose} interval`, shortest, least, most);
  return [shortest, checkWhole(`The longest ${purpose} interval`, longest, shortest, most)];
}
