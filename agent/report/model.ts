// What the page shows. The browser reads these too, so they are plain JSON.
import type { Setting } from '../../logs/record.js';
import type { History, Link } from '../../offline/knowledge.js';
import type { Point } from '../../online/eta/backtest/sample.js';
import type { Backtest } from '../../online/eta/backtest/summary.js';
import type { Limits } from '../../online/limits.js';
import type { Recommendation } from '../../online/recommend.js';
import type { Trace } from '../copy/trace/trace.js';

export interface Report {
  /** Times are milliseconds since the epoch. */
  madeAt: number;
  analysedAt: number | null;
  /** Whether that is too long ago. */
  isStale: boolean;
  records: number;
  /** Stored since the last analysis. */
  unanalysedRecords: number;
  paths: PathReport[];
  /** Newest first. */
  copies: Trace[];
  /** Null with too few rules. */
  backtest: BacktestReport | null;
}

/** How well the time of the home's transfers was predicted. */
export interface BacktestReport extends Omit<Backtest, 'paths'> {
  id: string;
  points: Point[];
}

/** One tool on one path. */
export interface PathReport {
  /** The same in every report, so that a link to it lasts. */
  id: string;
  source: string;
  destination: string;
  tool: string | null;
  records: number;
  newest: number | null;
  limits: Limits;
  /** The link that the advice is for: as logged, or as the site describes it. */
  link: Link;
  /** For the typical dataset, and then for each cluster of the link that answers. */
  advice: Advice;
  adviceBySize: Advice[];
  /** The link that answers comes first. */
  links: LinkReport[];
  linkScores: Score[];
  load: LoadSeries | null;
  forecast: LoadForecast | null;
  copyIds: string[];
}

export interface Advice extends Recommendation {
  fileBytes: number | null;
  inUse: InUse | null;
  /** Null where history cannot show it. */
  gain: Gain | null;
  confidence: Confidence;
}

/** What the latest transfers ran at. */
export interface InUse {
  transfers: number;
  /** How many different settings. */
  settings: number;
  /** The setting of more than half of them. Its pp is null where the logs do not give it. */
  usual: (Omit<Setting, 'pp'> & { pp: number | null }) | null;
  medianMbps: number;
}

/** A ratio of throughputs, and its 95% interval. */
export interface Gain {
  ratio: number;
  low: number;
  high: number;
}

export const GRADES = ['none', 'low', 'medium', 'high'] as const;

export interface Confidence {
  grade: (typeof GRADES)[number];
  why: string;
}

export interface LinkReport {
  history: History;
  /** For each cluster and knot, the mean of what was measured there, in Mbps. Zero where nothing was. */
  measured: number[][];
  sizes: [fileBytes: number, transfers: number][];
  sizeScores: Score[];
}

/** The Calinski–Harabasz index of a method's best split into k clusters. */
export interface Score {
  method: string;
  k: number;
  score: number;
}

/** Throughput as a percentage of what is usual: the median, and the 10th and 90th percentiles. */
export type LoadPoint = [at: number, median: number, low: number, high: number, transfers: number];

export interface LoadSeries {
  /** Without dates, a point is at a transfer's place in the log. */
  dated: boolean;
  /** Without settings, the usual rate is the path's median. */
  bySetting: boolean;
  overTime: LoadPoint[];
  /** By the hour in UTC. Empty unless several days cover most hours. */
  byHour: LoadPoint[];
}

/** Throughput at the best setting as a percentage of what is usual, with a 95% band. */
export interface LoadForecast {
  /** Whether it starts at the path's last transfer, long ago, and not now. */
  isOld: boolean;
  points: [at: number, median: number, low: number, high: number, earned: boolean][];
}
