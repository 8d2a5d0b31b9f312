import { laneOf } from '../../../logs/rules/rule.js';
import { groupBy, minBy } from '../../../offline/statistics.js';
import { GOOD, isGood } from '../model.js';
import { BOUND, MODEL_NAMES, type ModelName, type ModelPick, OWN_MODEL } from '../names.js';
import { fogpAt, type Metrics, metricsOf } from './metrics.js';
import { CONTENDERS, type Trial } from './replay.js';

export interface Backtest {
  rules: number;
  /** Best first, by FoGP(0.1). A model that never answered is left out. */
  beforeStart: Score[];
  /** Asked when a fifth of a rule's files had finished, and judged on its whole time. It needs a line for each file. */
  underWay: Score[];
  paths: (ModelPick & { rules: number })[];
}

export interface Score extends Metrics {
  model: string;
  /** True for β, which is told when running rules will end. It is a bound, and no rival. */
  seesFuture: boolean;
}

type Stage = 'beforeStart' | 'underWay';

/** Another model replaces ours only by a lead of this many standard errors, and so not by luck. */
const CLEAR_LEAD = 2;

export function summarize(trials: readonly Trial[]): Backtest {
  const paths = [...groupBy(trials, ({ rule }) => laneOf(rule.request)).values()].map((own) => {
    const { source, destination, tool } = (own[0] as Trial).rule.request;
    const picks = { beforeStart: pickOf(own, 'beforeStart'), underWay: pickOf(own, 'underWay') };
    return { source, destination, tool, rules: own.length, ...picks };
  });
  return {
    rules: trials.length,
    beforeStart: scoresOf(trials, 'beforeStart'),
    underWay: scoresOf(trials, 'underWay'),
    paths: paths.sort((a, b) => b.rules - a.rules),
  };
}

function scoresOf(trials: readonly Trial[], stage: Stage): Score[] {
  return CONTENDERS.flatMap((model, column) => {
    const answers = trials.flatMap((trial) => {
      const estimate = trial[stage]?.[column];
      if (!estimate) return [];
      const { seconds, lowSeconds, highSeconds } = estimate;
      return { seconds, lowSeconds, highSeconds, actual: trial.rule.seconds };
    });
    return answers.length > 0 ? { model, seesFuture: model === BOUND, ...metricsOf(answers) } : [];
  }).sort((a, b) => fogpAt(b, GOOD) - fogpAt(a, GOOD));
}

/** McNemar's test, on the rules for which just one of the two models was good. */
function pickOf(trials: readonly Trial[], stage: Stage): ModelName {
  const leads = MODEL_NAMES.map((model, column) => {
    let [wins, losses] = [0, 0];
    for (const { rule, [stage]: estimates } of trials) {
      const [ours, its] = [estimates?.[MODEL_NAMES.indexOf(OWN_MODEL)], estimates?.[column]];
      if (!ours || !its || isGood(ours.seconds, rule.seconds) === isGood(its.seconds, rule.seconds)) continue;
      if (isGood(its.seconds, rule.seconds)) wins++;
      else losses++;
    }
    return { model, lead: wins - losses, isClear: wins - losses > CLEAR_LEAD * Math.sqrt(wins + losses) };
  });
  return (
    minBy(
      leads.filter(({ isClear }) => isClear),
      ({ lead }) => -lead,
    )?.model ?? OWN_MODEL
  );
}
