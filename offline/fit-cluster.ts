import type { DraftCluster, Sample } from './draft-cluster.js';
import type { Cluster, Surface } from './knowledge.js';
import { splitByLoad } from './load/load-levels.js';
import { refineLevels } from './load/refine-levels.js';
import { meanOf } from './statistics.js';
import { knotDoubts, knotSpreads } from './surface/bands.js';
import { bestCandidate } from './surface/best-setting.js';
import { type Axes, settingsOf } from './surface/grid.js';
import { knotStatistics } from './surface/knot-statistics.js';
import { peakBetweenKnots } from './surface/maxima.js';
import { pack } from './surface/packing.js';
import { samplingRegion } from './surface/sampling-region.js';
import { smoothKnots } from './surface/smooth-knots.js';

/** With fewer, a bump between knots says more about the spline than about the link. */
const RECORDS_TO_LOCATE_PEAK = 30;

/** Fits the overall surface, leaning on the model, then each load level's, leaning on the overall one. */
export function fitCluster({ prior, samples, ...description }: DraftCluster): Cluster {
  const { knots } = description;
  const overall = fitSurface(knots, samples, prior);
  const doubts = knotDoubts(knots, overall.statistics, overall.smoothed);
  const levels = fitLevels(knots, samples, overall.smoothed.values);

  const settings = settingsOf(knots);
  const bestOf = ({ smoothed: { values } }: FittedSurface) => {
    const best = bestCandidate(
      settings.map((setting, knot) => ({ knot, setting, logMbps: values[knot] ?? 0, doubt: doubts[knot] ?? 0 })),
      samples.length,
    );
    if (!best) throw new Error('A cluster has no knot with a finite throughput');
    return best;
  };
  const best = bestOf(overall);
  const levelGrids = (levels.length > 0 ? levels : [overall]).map((level) => ({
    values: level.smoothed.values,
    bestKnot: bestOf(level).knot,
  }));
  return {
    ...description,
    records: samples.length,
    settings: overall.statistics.filter(({ count }) => count > 0).length,
    logCounts: pack(overall.statistics.map(({ count }) => Math.log1p(count))),
    doubt: pack(doubts),
    overall: toSurface(knots, overall),
    best: { setting: best.setting, mbps: Math.exp(best.logMbps) },
    levels: levels.map((level) => ({ ...toSurface(knots, level), share: level.records / samples.length })),
    samplingRegion: samplingRegion(knots, levelGrids),
  };
}

type FittedSurface = ReturnType<typeof fitSurface>;

/** The mean is fitted as if all samples had met the same load; the spread is of what they really achieved. */
function fitSurface(knots: Axes, samples: Sample[], prior: number[]) {
  const usualLoad = meanOf(samples, ({ load }) => load);
  const atUsualLoad = knotStatistics(prior.length, samples, ({ logMbps, load }) => logMbps + load - usualLoad);
  return {
    records: samples.length,
    statistics: asAchieved(samples, prior.length),
    smoothed: smoothKnots(knots, atUsualLoad, prior),
  };
}

const asAchieved = (samples: Sample[], knots: number) => knotStatistics(knots, samples, ({ logMbps }) => logMbps);

/** From light to heavy, or none when the samples show a single level. */
function fitLevels(knots: Axes, samples: Sample[], overall: number[]): FittedSurface[] {
  const groups = splitByLoad(samples);
  if (groups.length < 2) return [];
  const height = ({ smoothed }: FittedSurface) => meanOf(smoothed.values, (value) => value);
  return refineLevels(groups, (group) => smoothKnots(knots, asAchieved(group, overall.length), overall).values)
    .map((group) => fitSurface(knots, group, overall))
    .sort((a, b) => height(b) - height(a));
}

function toSurface(knots: Axes, { records, statistics, smoothed }: FittedSurface): Surface {
  return {
    logMbps: pack(smoothed.values),
    spread: pack(knotSpreads(statistics, smoothed)),
    peak: records >= RECORDS_TO_LOCATE_PEAK ? peakBetweenKnots(knots, smoothed.values) : null,
  };
}
