import type { FittedCluster } from '../fit-cluster.js';
import type { History, Link } from '../knowledge.js';
import type { LoadEffects } from '../load/separate-load.js';
import { DAY_MS } from './transfers.js';

/** What is known of a route, in a form that new records can be added to. */
export interface RouteState {
  /** Null when no record has a date. */
  newestDay: number | null;
  histories: HistoryState[];
}

export interface HistoryState extends Omit<History, 'clusters'>, LoadEffects {
  /** The lowest and the highest value of each of its link's features. */
  linkRanges: [number, number][];
  /** Those of its latest records, from which `link` comes. */
  recentLinks: Link[];
  /** What contention is a fraction of. */
  capacityMbps: number;
  /** How many more records it can take before its clusters, knots and levels are chosen again. */
  room: number;
  /** How many of those may lie away from every knot. */
  roomForStrays: number;
  /** By how much the squared misses of recent records exceed what its bands expect. */
  surprise: number;
  clusters: ClusterState[];
}

export interface ClusterState extends FittedCluster {
  /** The smallest and the largest mean file size. */
  sizes: [number, number];
  /** Its fading clock. */
  clock: number;
  /** How unlikely a change of load level is, from one record to the next. */
  switchCost: number;
  /** The weight that its tallies have gained since its surfaces were fitted. */
  unfitted: number;
}

/** The part of a route's state that answers queries. */
export const historiesOf = ({ histories, newestDay }: RouteState): History[] =>
  histories.map(({ source, destination, tool, link, current, records, maxStreams, clusters, load }) => ({
    ...{ source, destination, tool, link, current, records, maxStreams },
    ...(newestDay === null ? {} : { newestAt: Math.round(newestDay * DAY_MS) }),
    clusters: clusters.map(({ cluster }) => cluster),
    ...(load && { load }),
  }));
