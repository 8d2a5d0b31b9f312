import { loadAliases, underMainNames } from '../../logs/aliases.js';
import type { FileTransfer } from '../../logs/file-transfer.js';
import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import { findLogs, type LogChunk, loadLog } from '../../logs/read-log.js';
import { rulesOf } from '../../logs/rules/collector.js';
import type { Rule } from '../../logs/rules/rule.js';
import { readRules } from '../../logs/store/read-rules.js';
import { groupFiles, linesOf } from '../../logs/transfers/rebuild.js';
import { FIRST_NETWORKS_AT, replay } from '../../online/eta/backtest/replay.js';
import { type Backtest, summarize } from '../../online/eta/backtest/summary.js';
import { loadTensorFlow } from '../../online/eta/networks/tensorflow.js';
import { trainNetworks } from '../../online/eta/networks/train.js';
import { counted } from '../../online/wording.js';
import { saveBacktest } from './choose-models.js';

export interface BacktestOptions {
  home?: string;
  /** Logs in any format that `ingest` reads. With none, the home's records. */
  logs: string[];
  /** Whether to train δ and δνν too. */
  networks?: boolean;
  /** Whether `eta` and the report are to go by the outcome. */
  save?: boolean;
  onWarning?(message: string): void;
  onProgress?(step: string, done: number, total: number): void;
}

const MOST_RULES = 200_000;

/** Scores every model on some logs, in time order. */
export async function backtest(options: BacktestOptions): Promise<Backtest> {
  const { logs, networks, save, onWarning, onProgress } = options;
  const home = resolveHome(options.home);
  if (save && logs.length > 0)
    throw new InputError("--save: it is for the home's own records. Ingest the logs, and name none");
  if (networks) await loadTensorFlow();
  const all = logs.length > 0 ? await rulesInLogs(home, options) : await readRules(home, MOST_RULES);
  if (all.length < 2) {
    const where = logs.length > 0 ? logs.join(', ') : `${home}. Ingest a log, or name one`;
    throw new InputError(
      `A backtest needs at least 2 transfers with a size or a duration, but found ${all.length} in ${where}`,
    );
  }
  if (all.length > MOST_RULES) onWarning?.(`Only the newest ${MOST_RULES} rules are used.`);
  const rules = all.slice(-MOST_RULES);
  const trains = networks === true && rules.length > FIRST_NETWORKS_AT;
  if (networks && !trains)
    onWarning?.(`The networks are left out: they need over ${FIRST_NETWORKS_AT} rules, and there are ${rules.length}.`);
  const trials = await replay(rules, {
    trainNetworks: trains ? trainNetworks : undefined,
    onProgress: (done, total) => onProgress?.('Replaying rules', done, total),
  });
  return save ? saveBacktest(home, trials, trains ? await trainNetworks(rules) : null) : summarize(trials);
}

async function rulesInLogs(home: string, { logs, onWarning }: BacktestOptions): Promise<Rule[]> {
  const aliases = await loadAliases(home);
  const chunks: LogChunk[] = [];
  for (const input of await findLogs(logs)) chunks.push(await loadLog(input, { onWarning }));
  const rejections = chunks.flatMap((chunk) => chunk.rejections);
  const [first] = rejections;
  if (first)
    onWarning?.(
      `Left out ${counted(rejections.length, 'bad row')}. The first is ${first.file}, line ${first.line}: ${first.reason}`,
    );
  const files = chunks.flatMap((chunk) => chunk.files);
  const whole = chunks.flatMap(({ records }) => records).map((record) => underMainNames(record, aliases));
  // Logs that overlap repeat rows.
  const distinct = new Map(whole.map((record, at) => [record.start === null ? at : JSON.stringify(record), record]));
  const isOfJob = ({ job, loggedBy }: FileTransfer): boolean => job !== null && loggedBy === null;
  const rebuilt = await groupFiles(
    files.filter((file) => !isOfJob(file)),
    aliases,
  );
  return rulesOf([...distinct.values(), ...rebuilt], linesOf(files.filter(isOfJob), aliases));
}
