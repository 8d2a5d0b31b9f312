import type { Setting } from '../logs/record.js';
import type { LoadTrack } from './load/track/track.js';
import type { Axes } from './surface/grid.js';
import type { PackedGrid } from './surface/packing.js';
import type { SaturatingModel } from './surface/saturating-model.js';

export const KNOWLEDGE_VERSION = 1;

/** What the analysis learnt. It is plain JSON, and grows with the number of clusters, not of records. */
export interface Knowledge {
  version: typeof KNOWLEDGE_VERSION;
  records: number;
  /** @internal The stored shape may change with its version, so programs cannot rely on it. */
  histories: History[];
  /** @internal The main name of an endpoint, by each of its other names in lower case. */
  aliases?: Record<string, string>;
  /** @internal Milliseconds since the epoch. It is the time of the file, whose text depends on the records alone. */
  analyzedAt?: number;
}

/** What one tool did on one path while its link stayed the same. */
export interface History {
  source: string;
  destination: string;
  /** Null where the log did not say. */
  tool: string | null;
  link: Link;
  /** False when the path's latest record of this tool ran on a different link. */
  current: boolean;
  records: number;
  /** When the newest transfer of this tool on this path started, if any has a date. */
  newestAt?: number;
  /** The most streams that any record used. */
  maxStreams: number;
  /** By rising file size. Empty when no record gave its setting. */
  clusters: Cluster[];
  /** What its load is forecast from. Absent with too few dated records. */
  load?: LoadTrack;
}

export interface Link {
  bandwidthMbps: number | null;
  rttMs: number | null;
  bufferBytes: number | null;
}

/** The transfers of a history whose files were of a like size. */
export interface Cluster {
  /** The typical mean file size and total size of its transfers. */
  fileBytes: number | null;
  bytes: number | null;
  records: number;
  /** How many knots have a record. */
  settings: number;
  knots: Axes;
  /** False when the logs did not give pp, so that the one pp knot stands for any value. */
  ppKnown: boolean;
  /** Carries the surfaces beyond their knots. */
  model: SaturatingModel;
  /** Per knot: log(1 + records), of which a faded one counts for less. */
  logCounts: PackedGrid;
  /** Per knot: the standard error of the surfaces. */
  doubt: PackedGrid;
  /** Throughput when the load is not known. */
  overall: Surface;
  /** The best knot of the overall surface. */
  best: { setting: Setting; mbps: number };
  /** From light to heavy. Empty when the records show only one level, which is then the overall surface. */
  levels: LoadLevel[];
  /** Indices of the knots that are worth a sample. */
  samplingRegion: number[];
}

export interface Surface {
  /** Per knot: the mean and the standard deviation of log throughput. */
  logMbps: PackedGrid;
  spread: PackedGrid;
  /** A maximum between the knots that is higher than all of them. */
  peak: Setting | null;
}

export interface LoadLevel extends Surface {
  /** The fraction of the cluster's records that ran at this level. */
  share: number;
}

export const emptyKnowledge = (): Knowledge => ({ version: KNOWLEDGE_VERSION, records: 0, histories: [] });

/** Endpoint names compare in any letter case. */
export const pathKey = ({ source, destination }: { source: string; destination: string }): string =>
  `${source}\n${destination}`.toLowerCase();

/** The name that the histories use for an endpoint. */
export function mainNameOf(knowledge: Knowledge, name: string): string {
  const { aliases = {} } = knowledge;
  const key = name.toLowerCase();
  return (Object.hasOwn(aliases, key) && aliases[key]) || name;
}

/** RTT as links are compared by it. Below a few milliseconds the hosts matter, not the distance. */
export const logRtt = (rttMs: number): number => Math.log(rttMs + 5);
