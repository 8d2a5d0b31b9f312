import type { Setting } from '../logs/record.js';
import { type History, type Knowledge, type Link, mainNameOf, pathKey, type Surface } from '../offline/knowledge.js';
import { groupBy, sumOf } from '../offline/statistics.js';
import { settingKey, settingsOf } from '../offline/surface/grid.js';
import { isThin } from '../offline/thinness.js';
import { chooseMatch } from './evidence/choose-match.js';
import { type Coverage, coverageOf, rangeTried } from './evidence/coverage.js';
import type { Match } from './evidence/estimate-match.js';
import { resolveLink, withLikelyBandwidth } from './evidence/links.js';
import { optimumOf, optimumOfLevel } from './evidence/optimum.js';
import { allowingUnknownPp, allowingUnseenLoad, type Prediction, predict } from './evidence/predict.js';
import { resolveLimits } from './evidence/resolve-limits.js';
import { isOfTool } from './evidence/same-tool.js';
import { heuristicSetting } from './heuristic.js';
import { type Limits, withinLimits } from './limits.js';
import type { TransferQuery } from './query.js';

export type { Coverage, Prediction };

/** The path's own history, that of a path with a like link, or the bandwidth-delay product alone. */
export type Basis = 'history' | 'nearest-cluster' | 'heuristic';

/** What the knowledge has to say about one transfer. */
export interface Evidence {
  basis: Basis;
  limits: Limits;
  link: Link;
  /** The transfer's mean file size, if the query gave its files and bytes. */
  fileBytes: number | null;
  /** Where to start without history. Within the limits. */
  heuristic: Setting;
  /** The path's records in histories that never gave both cc and p, and so have no surface. */
  recordsWithoutSetting: number;
  /** The path's records that name no tool, and are not taken for this one's. */
  unlabelledRecords: number;
  /** Null when the basis is the heuristic. */
  history: HistoryEvidence | null;
}

export interface HistoryEvidence {
  /** Whose records these are, and their typical mean file size. */
  source: string;
  destination: string;
  tool: string | null;
  fileBytes: number | null;
  records: number;
  /** When the newest transfer of that tool on that path started. */
  newestAt?: number;
  /** How many distinct settings were tried, and their range. */
  settings: number;
  lowest: Setting;
  highest: Setting;
  /** True when too few settings were tried to show which is best. */
  thin: boolean;
  /** False when the logs did not give pp, which then comes from the heuristic. */
  ppKnown: boolean;
  coverage(setting: Setting): Coverage;
  /** All the loads of the history together. */
  overall: Level;
  /** What to expect before any sample, when the load may be one that the history never met. */
  beforeSampling(setting: Setting): Prediction;
  /** At least one, from light load to heavy. */
  levels: Level[];
  /** Settings worth a sample, within the limits. */
  samplingRegion(): Setting[];
}

export interface Level {
  /** The fraction of the history that ran at this level. */
  share: number;
  /** Within the limits. */
  readonly optimum: Setting;
  predict(setting: Setting): Prediction;
}

/** Gathers the evidence for a transfer. Recommendations and tuners both start here. */
export function consult(knowledge: Knowledge, query: TransferQuery): Evidence {
  const ofPath = historiesOfPath(knowledge, query);
  // Another tool's records tell of the link, and of nothing else.
  const ofTool = ofPath.filter((history) => isOfTool(history, query));
  const { files, bytes } = query;
  const fileBytes = files && bytes !== undefined ? Math.max(1, bytes / files) : null;
  const limits = resolveLimits(query, ofTool);
  const match = chooseMatch(knowledge, ofPath, query, fileBytes);
  const link = match?.link ?? resolveLink(query, ofPath);
  const likelyLink = match && isThin(match.cluster) ? withLikelyBandwidth(link, match.history) : link;
  const heuristic = heuristicSetting(likelyLink, fileBytes ?? match?.cluster.fileBytes ?? null, limits);
  const recordsWithoutSetting = sumOf(ofTool, ({ clusters, records }) => (clusters.length === 0 ? records : 0));
  const unlabelledRecords = sumOf(ofPath, (history) =>
    history.tool || ofTool.includes(history) ? 0 : history.records,
  );
  const known = { limits, link, fileBytes, heuristic, recordsWithoutSetting, unlabelledRecords };
  if (!match) return { ...known, basis: 'heuristic', history: null };
  const history = describeHistory(match, limits, heuristic, files || Number.POSITIVE_INFINITY);
  return { ...known, basis: match.borrowed ? 'nearest-cluster' : 'history', history };
}

function describeHistory(match: Match, limits: Limits, heuristic: Setting, files: number): HistoryEvidence {
  const { source, destination, tool, newestAt } = match.history;
  const { cluster } = match;
  const levelOf = (surface: Surface, share: number): Level => {
    let optimum: Setting | undefined;
    return {
      share,
      // Found on first use, since a recommendation needs only the overall one.
      get optimum() {
        if (optimum) return optimum;
        const own = optimumOf(match, surface, limits, heuristic);
        optimum = surface === cluster.overall ? own : optimumOfLevel(match, surface, own, overall.optimum);
        return optimum;
      },
      predict: (setting) => predict(match, surface, { ...setting, cc: Math.min(setting.cc, files) }),
    };
  };
  const overall: Level = levelOf(cluster.overall, 1);
  const levels = cluster.levels.length > 0 ? cluster.levels.map((level) => levelOf(level, level.share)) : [overall];
  return {
    source,
    destination,
    tool,
    fileBytes: cluster.fileBytes,
    records: cluster.records,
    newestAt,
    settings: cluster.settings,
    ...rangeTried(cluster),
    thin: isThin(cluster),
    ppKnown: cluster.ppKnown,
    coverage: (setting) => coverageOf(cluster, setting),
    overall,
    beforeSampling: (setting) => allowingUnknownPp(match, setting, allowingUnseenLoad(overall.predict(setting))),
    levels,
    samplingRegion: () => {
      const knots = settingsOf(cluster.knots);
      const stored = cluster.samplingRegion.flatMap((knot) => knots[knot] ?? []);
      const allowed = stored.map((knot) =>
        withinLimits(cluster.ppKnown ? knot : { ...knot, pp: heuristic.pp }, limits),
      );
      const region = [...levels.map(({ optimum }) => optimum), ...allowed];
      return [...new Map(region.map((setting) => [settingKey(setting), setting])).values()];
    },
  };
}

const pathIndexes = new WeakMap<Knowledge, Map<string, History[]>>();

/** Those on the path's present link come first. */
function historiesOfPath(knowledge: Knowledge, query: TransferQuery): History[] {
  const index = pathIndexes.get(knowledge) ?? groupBy(knowledge.histories, pathKey);
  pathIndexes.set(knowledge, index);
  const path = { source: mainNameOf(knowledge, query.source), destination: mainNameOf(knowledge, query.destination) };
  return (index.get(pathKey(path)) ?? []).toSorted((a, b) => Number(b.current) - Number(a.current));
}
