import type { Setting } from '../../../logs/record.js';
import type { Observation } from '../../../offline/route/transfers.js';
import { groupBy, median, minBy } from '../../../offline/statistics.js';
import { settingKey } from '../../../offline/surface/grid.js';
import { doubtOf, type Prediction, Z_95 } from '../../../online/evidence/predict.js';
import type { HistoryEvidence } from '../../../online/evidence.js';
import { sameSetting } from '../../../online/limits.js';
import type { Gain, InUse } from '../model.js';

/** What counts as "now". */
const LATEST = { transfers: 100, days: 30 };

/**
 * How much faster some transfers would have run at the recommended setting: the geometric mean of the ratios. Both
 * sides are read from one surface, so the load that they happened to meet cancels. Null where that would be a guess.
 */
export function gainOver(transfers: Observation[], { overall, thin, ppKnown, coverage }: HistoryEvidence): Gain | null {
  const advised = { ...overall.optimum, pp: ppKnown ? overall.optimum.pp : 0 };
  if (transfers.length === 0 || thin || coverage(advised).beyond.length > 0) return null;
  // A transfer that had every file in flight could not have used a higher cc.
  const better = ({ setting, record }: Observation): Setting =>
    setting.cc === record.files ? { ...advised, cc: Math.min(advised.cc, setting.cc) } : advised;
  let [logRatio, error] = [0, 0];
  for (const alike of groupBy(transfers, (one) => `${settingKey(one.setting)} ${better(one).cc}`).values()) {
    const [first] = alike;
    if (!first || sameSetting(first.setting, better(first))) continue;
    const [before, after] = [overall.predict(first.setting), overall.predict(better(first))];
    const share = alike.length / transfers.length;
    logRatio += share * Math.log(after.mbps / before.mbps);
    // Errors are added as if they all leant the same way, since neighbouring knots share theirs.
    error += share * Math.hypot(errorOf(before), errorOf(after));
  }
  return { ratio: Math.exp(logRatio), low: Math.exp(logRatio - error), high: Math.exp(logRatio + error) };
}

/** The part of a band's half-width, in log throughput, that is the estimate's error and not the spread of transfers. */
export const errorOf = (prediction: Prediction): number => Z_95 * doubtOf(prediction);

/** Takes observations in time order. */
export function latestOf(observations: Observation[]): Observation[] {
  const since = (observations.at(-1)?.day ?? 0) - LATEST.days;
  return observations.slice(-LATEST.transfers).filter(({ day }) => day >= since);
}

export function useOf(transfers: Observation[], ppKnown: boolean): InUse | null {
  const bySetting = groupBy(transfers, ({ setting }) => settingKey(setting));
  const commonest = minBy(bySetting.values(), ({ length }) => -length) ?? [];
  const setting = commonest[0]?.setting;
  if (!setting) return null;
  return {
    transfers: transfers.length,
    settings: bySetting.size,
    usual: 2 * commonest.length > transfers.length ? { ...setting, pp: ppKnown ? setting.pp : null } : null,
    medianMbps: median(transfers.map(({ record }) => record.throughputMbps)) ?? 0,
  };
}
