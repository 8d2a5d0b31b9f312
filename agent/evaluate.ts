import { InputError } from '../logs/input-error.js';
import { loadLog } from '../logs/read-log.js';
import { type Evaluation, evaluateRecords, type ReplayOptions } from '../online/replay/evaluate.js';

const LONGEST_COPY_SECONDS = 3600;

export interface EvaluateOptions extends Pick<ReplayOptions, 'seed' | 'copySeconds'> {
  /** Paths of logs, in any format that `ingest` reads. */
  train: string[];
  test: string[];
}

export interface EvaluateResult extends Evaluation {
  /** Rows of either side that could not be read. */
  rejected: number;
  /** Test rows that the training logs hold too. */
  seenInTraining: number;
}

/** Replays the test logs through xfertune and its rivals, which learn from the training logs alone. */
export async function evaluate({ train, test, seed, copySeconds }: EvaluateOptions): Promise<EvaluateResult> {
  if (seed !== undefined && !(Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32)) {
    throw new InputError(`The seed must be a whole number from 0 to ${2 ** 32 - 1}, not ${seed}.`);
  }
  if (copySeconds !== undefined && !(copySeconds >= 1 && copySeconds <= LONGEST_COPY_SECONDS)) {
    throw new InputError(`The duration must be from 1 s to 1 h, not ${copySeconds} s.`);
  }
  const [training, testing] = [await loadLogs(train), await loadLogs(test)];
  const known = new Set(training.records.map((record) => JSON.stringify(record)));
  return {
    ...evaluateRecords(training.records, testing.logs, { seed, copySeconds }),
    rejected: training.rejected + testing.rejected,
    seenInTraining: testing.records.filter((record) => known.has(JSON.stringify(record))).length,
  };
}

async function loadLogs(paths: string[]) {
  const chunks = [];
  for (const path of paths) chunks.push(await loadLog(path));
  const logs = chunks.map(({ records }) => records);
  return { logs, records: logs.flat(), rejected: chunks.flatMap(({ rejections }) => rejections).length };
}
