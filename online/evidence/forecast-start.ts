import type { Setting } from '../../logs/record.js';
import { slackOf } from '../../offline/load/track/track.js';
import { minBy } from '../../offline/statistics.js';
import { outlookAt } from '../forecast/load/outlook.js';
import type { Match } from './estimate-match.js';
import type { Level } from './level.js';
import { doubtOf, type Prediction, Z_95 } from './predict.js';

/** Where a transfer starts when its load has been forecast. */
export interface ForecastStart {
  /** False when the usual load is as good a guide. */
  earned: boolean;
  /** The level nearest to the forecast. */
  level: Level;
  /** The throughput to expect at the overall best setting, over what is usual there. */
  ratio: number;
  predict(setting: Setting): Prediction;
}

/** The nearest level gives the shape, and the forecast gives the height and the band. Null where there is none. */
export function forecastStart(match: Match, overall: Level, levels: Level[], at: number): ForecastStart | null {
  const { history, cluster, borrowed, link } = match;
  // Another path's load says nothing of this one's.
  if (!history.load || borrowed) return null;
  const ceilingMbps = link.bandwidthMbps ?? Infinity;
  const usualMbps = overall.predict(overall.optimum).mbps;
  const { value, variance, earned } = outlookAt(history.load, at, slackOf(usualMbps, cluster.best.mbps));
  const forecastMbps = Math.min(usualMbps * Math.exp(-value), mostPlausible(levels, overall.optimum), ceilingMbps);
  const scaleFor = (level: Level) => forecastMbps / level.predict(overall.optimum).mbps;
  const level = minBy(levels, (one) => Math.abs(Math.log(scaleFor(one)))) ?? overall;
  const scale = scaleFor(level);
  const predict = (setting: Setting): Prediction => {
    const shape = level.predict(setting);
    const reach = Math.exp(Z_95 * Math.sqrt(variance + doubtOf(shape) ** 2));
    const mbps = Math.min(shape.mbps * scale, ceilingMbps);
    const highMbps = Math.min(mbps * reach, ceilingMbps);
    return { mbps, lowMbps: mbps / reach, highMbps, spread: Math.sqrt(variance), supported: shape.supported };
  };
  return { earned, level, ratio: forecastMbps / usualMbps, predict };
}

/** The best setting gains less than others when load leaves, so a forecast made from them all can overshoot an idle link. */
const mostPlausible = ([lightest, another]: Level[], setting: Setting): number =>
  lightest && another ? lightest.predict(setting).mbps : Infinity;
