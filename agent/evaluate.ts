import { type Aliases, loadAliases, underMainNames } from '../logs/aliases.js';
import { resolveHome } from '../logs/home.js';
import { InputError } from '../logs/input-error.js';
import { findLogs, loadLog, type ReadOptions } from '../logs/read-log.js';
import { groupFiles } from '../logs/transfers/rebuild.js';
import { type Evaluation, evaluateRecords, type ReplayOptions } from '../online/replay/evaluate.js';

const LONGEST_COPY_SECONDS = 3600;

export interface EvaluateOptions extends Pick<ReplayOptions, 'seed' | 'copySeconds'>, Pick<ReadOptions, 'onWarning'> {
  /** Only its aliases are read. */
  home?: string;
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
export async function evaluate(options: EvaluateOptions): Promise<EvaluateResult> {
  const { train, test, seed, copySeconds, onWarning } = options;
  if (seed !== undefined && !(Number.isInteger(seed) && seed >= 0 && seed < 2 ** 32)) {
    throw new InputError(`The seed must be a whole number from 0 to ${2 ** 32 - 1}, not ${seed}.`);
  }
  if (copySeconds !== undefined && !(copySeconds >= 1 && copySeconds <= LONGEST_COPY_SECONDS)) {
    throw new InputError(`The duration must be from 1 s to 1 h, not ${copySeconds} s.`);
  }
  const aliases = await loadAliases(resolveHome(options.home));
  const training = await loadLogs(train, aliases, onWarning);
  const testing = await loadLogs(test, aliases, onWarning);
  const known = new Set(training.records.map((record) => JSON.stringify(record)));
  return {
    ...evaluateRecords(training.records, testing.logs, { seed, copySeconds }),
    rejected: training.rejected + testing.rejected,
    seenInTraining: testing.records.filter((record) => known.has(JSON.stringify(record))).length,
  };
}

/** One log for each file of whole transfers, and one for all the lines per file, since a transfer may span their logs. */
async function loadLogs(paths: string[], aliases: Aliases, onWarning: ReadOptions['onWarning']) {
  const chunks = [];
  for (const input of await findLogs(paths)) chunks.push(await loadLog(input, { onWarning }));
  const whole = chunks.map(({ records }) => records.map((record) => underMainNames(record, aliases)));
  const rebuilt = await groupFiles(
    chunks.flatMap(({ files }) => files),
    aliases,
  );
  const logs = [...whole, rebuilt].filter((records) => records.length > 0);
  return { logs, records: logs.flat(), rejected: chunks.flatMap(({ rejections }) => rejections).length };
}
