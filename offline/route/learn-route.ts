import { streamsOf } from '../../logs/record.js';
import { findChange } from '../additive/find-change.js';
import { groupByFileSize, groupByLink, linkFeatures, typicalLink, updatedLink } from '../cluster/hierarchy.js';
import { type DraftCluster, draftCluster, type Sample } from '../draft-cluster.js';
import { fitCluster } from '../fit-cluster.js';
import type { Link } from '../knowledge.js';
import { splitByLoad } from '../load/load-levels.js';
import { refineLevels } from '../load/refine-levels.js';
import { separateLoad } from '../load/separate-load.js';
import { tallyOf } from '../load/tally.js';
import { fitTrack } from '../load/track/fit-track.js';
import { readingsOf } from '../load/track/readings.js';
import { sumOf } from '../statistics.js';
import { knotStatistics } from '../surface/knot-statistics.js';
import { smoothKnots } from '../surface/smooth-knots.js';
import { presentLink } from './present-link.js';
import type { RouteLog } from './route-log.js';
import type { ClusterState, HistoryState, RouteState } from './route-state.js';
import { isObservation, type Observation, type Transfer, transfersOf } from './transfers.js';

/** Bounds the memory that one route takes. Its older records could add nothing to so many. */
const MOST_RECORDS = 1_000_000;
/** A history is learnt afresh when it has grown by this share. So all the rereading stays linear in the records. */
const GROWTH = 0.25;
/** A large history meets an odd setting most days, and is not learnt afresh until a few have come. */
const RECORDS_PER_STRAY = 700;
const MOST_STRAYS = 4;

/** Learns a route from all of its records. The same input gives the same result. */
export function learnRoute(log: RouteLog, contending: Float32Array, seed = 1): RouteState {
  const timeline = transfersOf(log, contending, { most: MOST_RECORDS });
  const latest = timeline.at(-1);
  const { source, destination, tool } = latest?.record ?? log;
  return {
    newestDay: timeline.findLast(({ record }) => record.start !== null)?.day ?? null,
    histories: groupByLink(timeline, seed).map((transfers) => ({
      ...{ source, destination, tool, current: transfers.at(-1) === latest },
      ...learnHistory(transfers, seed),
    })),
  };
}

function learnHistory(
  transfers: Transfer[],
  seed: number,
): Omit<HistoryState, 'source' | 'destination' | 'tool' | 'current'> {
  const usualLink = typicalLink(transfers);
  const capacityMbps =
    usualLink.bandwidthMbps ??
    transfers.reduce((most, { record, contendingMbps }) => Math.max(most, record.throughputMbps + contendingMbps), 0);
  const observations = transfers.filter(isObservation);
  const drafts = draftSinceLastChange(observations, capacityMbps, seed);
  const loadEffects = separateLoad(drafts);
  const used = sumOf(drafts, ({ samples }) => samples.length);
  const learnt = drafts.map((draft) => ({ state: learnCluster(draft), samples: draft.samples }));
  return {
    ...presentLink({ link: usualLink, recentLinks: [] }, transfers),
    ...loadEffects,
    linkRanges: linkRangesOf(transfers, usualLink),
    capacityMbps,
    records: transfers.length,
    maxStreams: observations.reduce((most, { setting }) => Math.max(most, streamsOf(setting)), 0),
    room: GROWTH * used,
    roomForStrays: Math.min(MOST_STRAYS, used / RECORDS_PER_STRAY),
    surprise: 0,
    load: fitTrack(readingsOf(learnt.map(({ state, samples }) => [state, samples]))),
    clusters: learnt.map(({ state }) => state).sort((a, b) => (a.cluster.fileBytes ?? 0) - (b.cluster.fileBytes ?? 0)),
  };
}

function draftSinceLastChange(observations: Observation[], capacityMbps: number, seed: number): DraftCluster[] {
  for (let since = observations; ; ) {
    const drafts = groupByFileSize(since, seed).map((group) => draftCluster(group, capacityMbps));
    const firstOrder = findChange(drafts)?.order;
    if (firstOrder === undefined) return drafts;
    since = since.filter(({ order }) => order >= firstOrder);
  }
}

function learnCluster(draft: DraftCluster): ClusterState {
  const { samples, prior, sizes, clock } = draft;
  const { levels, switchCost } = findLevels(draft);
  const tallies = levels.map((members) => tallyOf(members, prior.length));
  return { ...fitCluster(draft, tallies, samples.length), sizes, clock, switchCost, unfitted: 0 };
}

function findLevels({ knots, prior, samples }: DraftCluster): { levels: Sample[][]; switchCost: number } {
  const levels = splitByLoad(samples);
  if (levels.length < 2) return { levels, switchCost: 0 };
  const surfaceOf = (members: Sample[], value: (sample: Sample) => number, leaningOn: number[]) =>
    smoothKnots(knots, knotStatistics(prior.length, members, value), leaningOn).values;
  const overall = surfaceOf(samples, ({ logMbps, load }) => logMbps + load, prior);
  return refineLevels(samples, levels, (members) => surfaceOf(members, ({ logMbps }) => logMbps, overall));
}

function linkRangesOf(transfers: Transfer[], usual: Link): [number, number][] {
  const [lowest, highest] = [{ ...usual }, { ...usual }];
  for (const { record } of transfers) {
    const link = updatedLink(usual, record);
    for (const fact of ['bandwidthMbps', 'rttMs', 'bufferBytes'] as const) {
      if ((link[fact] ?? 0) < (lowest[fact] ?? 0)) lowest[fact] = link[fact];
      if ((link[fact] ?? 0) > (highest[fact] ?? 0)) highest[fact] = link[fact];
    }
  }
  const highs = linkFeatures(highest);
  return linkFeatures(lowest).map((low, axis) => [low, highs[axis] ?? low]);
}
