import { existsSync } from 'node:fs';
import { readRules } from '../../logs/store/read-rules.js';
import { FIRST_NETWORKS_AT, replay, type Trial } from '../../online/eta/backtest/replay.js';
import { type Point, samplePoints } from '../../online/eta/backtest/sample.js';
import { type Backtest, summarize } from '../../online/eta/backtest/summary.js';
import type { Networks } from '../../online/eta/models.js';
import { OWN_MODEL } from '../../online/eta/names.js';
import { loadTensorFlow, NoTensorFlow } from '../../online/eta/networks/tensorflow.js';
import { trainNetworks } from '../../online/eta/networks/train.js';
import { save, savedPath } from './saved.js';

const NEWEST = { perLane: 2000, inAll: 20_000 };

export interface ModelsChosen {
  rules: number;
  paths: number;
  /** On how many of them one of the paper's models beat ours. */
  pathsWithOtherModel: number;
  networksTrained: boolean;
}

export interface SavedBacktest extends Omit<Backtest, 'paths'> {
  madeAt: number;
  points: Point[];
}

/** The nightly backtest, on the newest rules. The networks take minutes, so they take part only once some have been saved. */
export async function chooseModels(home: string): Promise<ModelsChosen> {
  const rules = (await readRules(home, NEWEST.perLane)).slice(-NEWEST.inAll);
  const trains = rules.length > FIRST_NETWORKS_AT && existsSync(savedPath(home, 'networks')) && (await hasTensorFlow());
  const trials = await replay(rules, { trainNetworks: trains ? trainNetworks : undefined });
  const { paths } = await saveBacktest(home, trials, trains ? await trainNetworks(rules) : null);
  const others = paths.filter(({ beforeStart, underWay }) => beforeStart !== OWN_MODEL || underWay !== OWN_MODEL);
  return { rules: rules.length, paths: paths.length, pathsWithOtherModel: others.length, networksTrained: trains };
}

export async function saveBacktest(home: string, trials: Trial[], networks: Networks | null): Promise<Backtest> {
  const backtest = summarize(trials);
  const { paths, ...scores } = backtest;
  // The networks first, since a pick may name one.
  if (networks) await save(home, 'networks', networks);
  await save(home, 'picks', paths);
  await save(home, 'backtest', { ...scores, madeAt: Date.now(), points: samplePoints(trials) } satisfies SavedBacktest);
  return backtest;
}

const hasTensorFlow = (): Promise<boolean> =>
  loadTensorFlow().then(
    () => true,
    (error) => (error instanceof NoTensorFlow ? false : Promise.reject(error)),
  );
