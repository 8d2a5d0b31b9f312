import { InputError } from '../../logs/input-error.js';
import type { TransferRecord } from '../../logs/record.js';
import type { Knowledge } from '../../offline/knowledge.js';
import { meanOf, sumOf } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { consult, type Evidence } from '../evidence.js';
import { RIVALS } from '../rivals/rivals.js';
import type { Policy } from '../tuners/policy.js';
import { xfertuneTuner } from '../tuners/xfertune.js';
import { type Dataset, datasetsOf } from './datasets.js';
import { drawsFrom } from './draws.js';
import { type CheckedPrediction, checkPrediction, type PredictionScore, scorePredictions } from './predictions.js';
import { seededRandom } from './random.js';
import { type ReplayedCopy, replayCopy } from './replay-copy.js';

const COPY_SECONDS = 300;
const SAMPLES = 3;
/** Copies replayed per policy, shared among the datasets. Predictions are cheaper and noisier, so more are checked. */
const COPIES = 160;
const PREDICTIONS = 1600;
const FEWEST_PER_DATASET = 4;

export const XFERTUNE: Policy = { name: 'xfertune', prepare: () => (_, evidence) => xfertuneTuner(evidence) };

export interface ReplayOptions {
  seed?: number;
  /** How long each copy would take at its best setting. */
  copySeconds?: number;
}

/** A dataset to replay, and what the training logs say about it. */
export interface Case {
  dataset: Dataset;
  evidence: Evidence;
}

export interface PolicyScore extends ReplayedCopy {
  name: string;
}

export interface Evaluation extends PredictionScore {
  policies: PolicyScore[];
  /** How many datasets were replayed, and how many rows of the test logs they hold. */
  datasets: number;
  rows: number;
}

/** Scores xfertune and every rival on each dataset of the test logs. The same input gives the same result. */
export function evaluateRecords(
  training: TransferRecord[],
  testLogs: TransferRecord[][],
  options: ReplayOptions = {},
): Evaluation {
  const cases = casesOf(train(training), testLogs);
  return {
    policies: [XFERTUNE, ...RIVALS].map((policy) => scorePolicy(policy, training, cases, options)),
    ...scorePredictions(checkPredictions(cases, SAMPLES, options)),
    datasets: cases.length,
    rows: sumOf(cases, ({ dataset }) => dataset.runs.length),
  };
}

/** Logs stay apart, since one may have met a load that another did not, unless none can be replayed alone. */
export function casesOf(knowledge: Knowledge, testLogs: TransferRecord[][]): Case[] {
  const replayable = (log: TransferRecord[]) => datasetsOf(log).filter(({ cells }) => cells.length > 1);
  const apart = testLogs.flatMap(replayable);
  const datasets = apart.length > 0 ? apart : replayable(testLogs.flat());
  if (datasets.length === 0) {
    throw new InputError(
      'Nothing in the test logs can be replayed. They need runs at two or more settings, with cc and p given, ' +
        'on one path and with files of a like size.',
    );
  }
  return datasets.map((dataset) => ({ dataset, evidence: consult(knowledge, dataset.query) }));
}

/** The mean over copies, in which every dataset counts the same. */
export function scorePolicy(
  { name, prepare }: Policy,
  training: TransferRecord[],
  cases: Case[],
  { seed = 1, copySeconds = COPY_SECONDS }: ReplayOptions = {},
): PolicyScore {
  const tunerFor = prepare(training);
  const random = seededRandom(seed);
  const copies = repeated(cases, COPIES).map(({ dataset, evidence }) =>
    replayCopy(tunerFor(dataset.query, evidence), {
      dataset,
      limits: evidence.limits,
      seconds: copySeconds,
      draw: drawsFrom(dataset.cells, random),
    }),
  );
  return {
    name,
    fractionOfBest: meanOf(copies, ({ fractionOfBest }) => fractionOfBest),
    streams: meanOf(copies, ({ streams }) => streams),
  };
}

export function checkPredictions(
  cases: Case[],
  samples: number,
  { seed = 1, copySeconds = COPY_SECONDS }: ReplayOptions = {},
): CheckedPrediction[] {
  const random = seededRandom(seed);
  return repeated(cases, PREDICTIONS).flatMap(
    ({ dataset, evidence }) => checkPrediction(dataset, evidence, { samples, copySeconds, random }) ?? [],
  );
}

function repeated(cases: Case[], total: number): Case[] {
  const length = Math.max(FEWEST_PER_DATASET, Math.ceil(total / cases.length));
  return cases.flatMap((one) => Array.from({ length }, () => one));
}
