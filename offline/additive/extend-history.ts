import { streamsOf } from '../../logs/record.js';
import { SMALLEST_GAP } from '../cluster/group-similar.js';
import { fileBytesOf } from '../cluster/hierarchy.js';
import { timelineOf } from '../draft-cluster.js';
import { loadOverTime } from '../load/load-over-time.js';
import { follow } from '../load/track/follow.js';
import { readingsOf } from '../load/track/readings.js';
import { presentLink } from '../route/present-link.js';
import type { ClusterState, HistoryState } from '../route/route-state.js';
import { isObservation, type Observation, type Transfer } from '../route/transfers.js';
import { groupBy, minBy, sumOf } from '../statistics.js';
import { type Addition, additionTo, extendCluster } from './extend-cluster.js';
import { MIN_CHANGE } from './find-change.js';

/** Surprise is a running mean over about this many records. */
const SURPRISE_RECORDS = 20;

/** Null when transfers fit no cluster or knot, when the history has outgrown them, or when the path may have changed. */
export function extendHistory(history: HistoryState, transfers: Transfer[]): HistoryState | null {
  const observations = transfers.filter(isObservation);
  if (observations.length > history.room) return null;
  const additions = new Map<ClusterState, Addition>();
  for (const [state, members] of groupBy(observations, (one) => clusterFor(history.clusters, one))) {
    if (!state) return null;
    additions.set(state, additionTo(state, members, history));
  }

  const all = [...additions.values()];
  const strays = sumOf(all, (addition) => addition.strays);
  if (strays > history.roomForStrays) return null;
  const timeline = timelineOf(all);
  const squaredMisses = sumOf(all, (addition) => addition.squaredMisses);
  const expected = sumOf(all, (addition) => addition.expectedSquares);
  const surprise =
    (SURPRISE_RECORDS * history.surprise + squaredMisses - expected) / (SURPRISE_RECORDS + timeline.length);
  if (timeline.length > 0 && surprise > Math.max(MIN_CHANGE ** 2 / 2, expected / timeline.length)) return null;

  const loads = loadOverTime(new Float64Array(timeline.map(({ shortfall }) => shortfall)), history.persistence);
  timeline.forEach((sample, index) => {
    sample.load = loads[index] ?? 0;
  });
  const readings = readingsOf([...additions].map(([state, { samples }]) => [state, samples]));
  return {
    ...history,
    ...presentLink(history, transfers),
    records: history.records + transfers.length,
    maxStreams: observations.reduce((most, { setting }) => Math.max(most, streamsOf(setting)), history.maxStreams),
    room: history.room - observations.length,
    roomForStrays: history.roomForStrays - strays,
    surprise,
    load: history.load && follow(history.load, readings),
    clusters: history.clusters.map((state) => {
      const addition = additions.get(state);
      return addition ? extendCluster(state, addition) : state;
    }),
  };
}

function clusterFor(clusters: ClusterState[], { record }: Observation): ClusterState | undefined {
  const size = fileBytesOf(record);
  if (size === null) return clusters.find(({ cluster }) => cluster.fileBytes === null);
  const ratioTo = ({ sizes: [smallest, largest] }: ClusterState) => Math.max(1, smallest / size, size / largest);
  const nearest = minBy(clusters, ratioTo);
  return nearest && Math.log(ratioTo(nearest)) < SMALLEST_GAP ? nearest : undefined;
}
