import type { Setting } from '../../logs/record.js';
import type { Surface } from '../../offline/knowledge.js';
import { doubtOfMatch, estimateMatch, type Match, spreadOfMatch } from './estimate-match.js';

export const Z_95 = 1.96;
/** With a larger standard error, in log throughput, a figure would be a guess. */
const MAX_DOUBT = 0.8;
/** A load that the logs never met is taken to be, at worst, one equal neighbour: half the rate. */
const UNSEEN_LOAD = Math.LN2;
/** Without pipelining a file waits this many round trips, at worst for this share of its time. */
const ROUND_TRIPS_PER_FILE = 2;
const MOST_TIME_WAITING = 0.8;
const LONG_RTT_MS = 100;

export interface Prediction {
  /** The median throughput, and a 95% band for one transfer. None is above a known bandwidth. */
  mbps: number;
  lowMbps: number;
  highMbps: number;
  /** The standard deviation of log throughput among the history's own transfers. */
  spread: number;
  /** False when the setting or the dataset is too far from the history for the figures to mean much. */
  supported: boolean;
}

export function predict(match: Match, surface: Surface, setting: Setting): Prediction {
  const estimates = estimateMatch(match, surface, { rows: [{ cc: setting.cc, p: [setting.p] }], pp: [setting.pp] });
  const logMbps = estimates.logMbps[0] as number;
  const doubt = Math.hypot(estimates.doubt[0] as number, doubtOfMatch(match));
  const spread = spreadOfMatch(match, surface, setting);
  const halfWidth = Z_95 * Math.hypot(spread, doubt);
  const at = (offset: number) =>
    Math.min(Math.exp(logMbps + offset), match.link.bandwidthMbps ?? Number.POSITIVE_INFINITY);
  return {
    mbps: at(0),
    lowMbps: at(-halfWidth),
    highMbps: at(halfWidth),
    spread,
    supported: doubt <= MAX_DOUBT,
  };
}

/** The standard error of a prediction's median, in log throughput: what its band holds beyond the spread of transfers. */
export const doubtOf = ({ mbps, lowMbps, spread }: Prediction): number =>
  Math.sqrt(Math.max(0, (Math.log(mbps / lowMbps) / Z_95) ** 2 - spread ** 2));

/** Lowers the bottom of a band for a day that is busier than any in the history. Only a sample can rule that out. */
export function allowingUnseenLoad(prediction: Prediction): Prediction {
  const { mbps, highMbps, spread, supported } = prediction;
  const lowMbps = mbps * Math.exp(-Math.hypot(Math.log(mbps / prediction.lowMbps), UNSEEN_LOAD));
  return { mbps, lowMbps, highMbps, spread, supported };
}

/** Raises the top of a band by what pipelining gains, in case the transfers of a log that has no pp ran without it. */
export function allowingUnknownPp(
  { cluster, fileBytes, link }: Match,
  setting: Setting,
  prediction: Prediction,
): Prediction {
  const bytes = fileBytes ?? cluster.fileBytes;
  if (cluster.ppKnown || setting.pp === 0 || bytes === null) return prediction;
  const { mbps, highMbps } = prediction;
  const secondsPerFile = (setting.cc * bytes * 8) / 1e6 / mbps;
  const waiting = (ROUND_TRIPS_PER_FILE * (link.rttMs ?? LONG_RTT_MS)) / 1000 / secondsPerFile;
  const gain = -Math.log(1 - Math.min(MOST_TIME_WAITING, waiting));
  const raised = mbps * Math.exp(Math.hypot(Math.log(highMbps / mbps), gain));
  return { ...prediction, highMbps: Math.min(raised, link.bandwidthMbps ?? Number.POSITIVE_INFINITY) };
}
