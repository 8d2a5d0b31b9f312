import { type DraftCluster, timelineOf } from '../draft-cluster.js';
import { clamp, meanOf } from '../statistics.js';
import { knotStatistics } from '../surface/knot-statistics.js';
import { smoothKnots } from '../surface/smooth-knots.js';
import { fitPersistence, loadOverTime, type Persistence } from './load-over-time.js';
import { significantSlope } from './slope.js';

/** Load is measured against the surface and the surface is fitted net of load, so they are estimated in turn. */
const ROUNDS = 2;
/** The most log throughput that a link filled by logged transfers is taken to cost. */
const MAX_CONTENTION_COST = 4;

/** What other traffic does to the transfers of one history. */
export interface LoadEffects {
  /** The log throughput lost when logged transfers fill the link. */
  contentionCost: number;
  persistence: Persistence;
}

/**
 * Takes the effect of contending transfers out of the samples of one history, and gives each its shortfall and load,
 * in place. The clusters share a link, so each learns of the load from the others' transfers too.
 */
export function separateLoad(drafts: DraftCluster[]): LoadEffects {
  const timeline = timelineOf(drafts);
  const contentions = new Float64Array(timeline.map(({ contention }) => contention));
  const measure = () => {
    drafts.forEach(measureShortfalls);
    return new Float64Array(timeline.map(({ shortfall }) => shortfall));
  };
  let contentionCost = 0;
  let persistence = { decay: 0, trust: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    let shortfalls = measure();
    const slope = significantSlope(contentions, shortfalls);
    const further = clamp(slope, -contentionCost, MAX_CONTENTION_COST - contentionCost);
    if (further !== 0) {
      contentionCost += further;
      for (const sample of timeline) sample.logMbps += further * sample.contention;
      shortfalls = measure();
    }
    persistence = fitPersistence(shortfalls);
    const loads = loadOverTime(shortfalls, persistence);
    timeline.forEach((sample, index) => {
      sample.load = loads[index] ?? 0;
    });
    drafts.forEach(centreLoads);
  }
  return { contentionCost, persistence };
}

/** A shortfall is against what the sample's own setting usually achieves, so bad tuning is not read as load. */
function measureShortfalls({ knots, prior, samples }: DraftCluster): void {
  const statistics = knotStatistics(prior.length, samples, ({ logMbps, load }) => logMbps + load);
  const usual = smoothKnots(knots, statistics, prior).values;
  for (const sample of samples) sample.shortfall = (usual[sample.knot] ?? 0) - sample.logMbps;
}

/** Keeps a cluster's overall surface at the load that its own transfers met. */
function centreLoads({ samples }: DraftCluster): void {
  const mean = meanOf(samples, ({ load }) => load);
  for (const sample of samples) sample.load -= mean;
}
