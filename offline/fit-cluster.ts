import { type Frame, priorOf } from './draft-cluster.js';
import type { Cluster, Surface } from './knowledge.js';
import { recordsIn, sumOfTallies, type Tally, usualLoadOf } from './load/tally.js';
import { meanOf } from './statistics.js';
import { knotDoubts, knotSpreads } from './surface/bands.js';
import { bestCandidate } from './surface/best-setting.js';
import { type Axes, settingsOf } from './surface/grid.js';
import { MEASURED_COUNT } from './surface/knot-statistics.js';
import { peakBetweenKnots } from './surface/maxima.js';
import { pack } from './surface/packing.js';
import { samplingRegion } from './surface/sampling-region.js';
import { smoothKnots } from './surface/smooth-knots.js';

/** With fewer, a bump between knots says more about the spline than about the link. */
const RECORDS_TO_LOCATE_PEAK = 30;
/** A level that has faded to less is a load that the path no longer meets. */
const MIN_SHARE = 0.01;

export interface FittedCluster {
  cluster: Cluster;
  /** One for each of the cluster's levels, in their order, and then those of the levels that have faded. */
  tallies: Tally[];
}

/** Fits the overall surface, leaning on the model, then each load level's, leaning on the overall one. */
export function fitCluster(frame: Frame, tallies: Tally[], records: number): FittedCluster {
  const { fileBytes, bytes, knots, ppKnown, model } = frame;
  const overall = fitSurface(knots, sumOfTallies(tallies), priorOf(frame));
  const { counts } = overall.tally.achieved;
  const doubts = knotDoubts(knots, overall.tally.achieved, overall.smoothed);
  const live = tallies.filter((tally) => recordsIn(tally) >= MIN_SHARE * overall.weight);
  const levels = live.length > 1 ? fitLevels(knots, live, overall.smoothed.values) : [];

  const settings = settingsOf(knots);
  const bestOf = ({ smoothed: { values } }: FittedSurface) => {
    const best = bestCandidate(
      settings.map((setting, knot) => ({ knot, setting, logMbps: values[knot] ?? 0, doubt: doubts[knot] ?? 0 })),
      records,
    );
    if (!best) throw new Error('A cluster has no knot with a finite throughput');
    return best;
  };
  const best = bestOf(overall);
  const levelGrids = (levels.length > 0 ? levels : [overall]).map((level) => ({
    values: level.smoothed.values,
    bestKnot: bestOf(level).knot,
  }));
  const cluster = {
    ...{ fileBytes, bytes, knots, ppKnown, model, records },
    settings: counts.filter((count) => count >= MEASURED_COUNT).length,
    logCounts: pack(settings.map((_, knot) => Math.log1p(counts[knot] ?? 0))),
    doubt: pack(doubts),
    overall: toSurface(knots, overall),
    best: { setting: best.setting, mbps: Math.exp(best.logMbps) },
    levels: levels.map((level) => ({ ...toSurface(knots, level), share: level.weight / overall.weight })),
    samplingRegion: samplingRegion(knots, levelGrids),
  };
  return { cluster, tallies: [...new Set([...levels.map(({ tally }) => tally), ...live, ...tallies])] };
}

type FittedSurface = ReturnType<typeof fitSurface>;

/** The mean is fitted as if all samples had met the same load; the spread is of what they really achieved. */
function fitSurface(knots: Axes, tally: Tally, prior: number[]) {
  const smoothed = smoothKnots(knots, tally.unloaded, prior);
  const usualLoad = usualLoadOf([tally]);
  const values = smoothed.values.map((value) => value - usualLoad);
  return { tally, weight: recordsIn(tally), smoothed: { ...smoothed, values } };
}

/** From light to heavy. */
function fitLevels(knots: Axes, tallies: Tally[], overall: number[]): FittedSurface[] {
  const height = ({ smoothed }: FittedSurface) => meanOf(smoothed.values, (value) => value);
  return tallies.map((tally) => fitSurface(knots, tally, overall)).sort((a, b) => height(b) - height(a));
}

function toSurface(knots: Axes, { tally, weight, smoothed }: FittedSurface): Surface {
  return {
    logMbps: pack(smoothed.values),
    spread: pack(knotSpreads(tally.achieved, smoothed)),
    peak: weight >= RECORDS_TO_LOCATE_PEAK ? peakBetweenKnots(knots, smoothed.values) : null,
  };
}
