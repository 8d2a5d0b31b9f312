import type { Setting } from '../logs/record.js';
import { type History, type Knowledge, type Link, mainNameOf, pathKey } from '../offline/knowledge.js';
import { groupBy, sumOf } from '../offline/statistics.js';
import { settingKey, settingsOf } from '../offline/surface/grid.js';
import { isThin } from '../offline/thinness.js';
import { chooseMatch } from './evidence/choose-match.js';
import { type Coverage, coverageOf, rangeTried } from './evidence/coverage.js';
import { type ForecastStart, forecastStart } from './evidence/forecast-start.js';
import { type Level, MatchedLevel, type Transfer } from './evidence/level.js';
import { resolveLink, withLikelyBandwidth } from './evidence/links.js';
import { allowingUnknownPp, allowingUnseenLoad, type Prediction } from './evidence/predict.js';
import { resolveLimits } from './evidence/resolve-limits.js';
import { isOfTool } from './evidence/same-tool.js';
import { heuristicSetting } from './heuristic.js';
import { type Limits, withinLimits } from './limits.js';
import { memoized } from './memoized.js';
import type { TransferQuery } from './query.js';

export type { Coverage, Level, Prediction };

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
  /** Null unless the path's load forecast has earned its use. */
  forecast: ForecastStart | null;
  /** For any time, earned or not. Null where the path's load is not followed. */
  forecastAt(time: number): ForecastStart | null;
  /** What to expect before any sample, when the load may be one that neither history nor forecast foresaw. */
  beforeSampling(setting: Setting): Prediction;
  /** At least one, from light load to heavy. */
  levels: Level[];
  /** Settings worth a sample, within the limits. */
  samplingRegion(): Setting[];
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
  const basis = !match ? 'heuristic' : match.borrowed ? 'nearest-cluster' : 'history';
  const history = match && describeHistory({ match, limits, heuristic, files: files || Infinity }, query.at);
  return { basis, limits, link, fileBytes, heuristic, recordsWithoutSetting, unlabelledRecords, history };
}

/** The setting that history recommends: for the forecast load, or else for all loads together. */
export const recommendedBy = ({ forecast, overall }: HistoryEvidence): Setting => (forecast?.level ?? overall).optimum;

function describeHistory(transfer: Transfer, at?: number): HistoryEvidence {
  const { match, limits, heuristic } = transfer;
  const { source, destination, tool, newestAt } = match.history;
  const { cluster } = match;
  const overall = new MatchedLevel(transfer, cluster.overall, 1);
  const ownLevels = cluster.levels.map((level) => new MatchedLevel(transfer, level, level.share, overall));
  const levels = ownLevels.length > 0 ? ownLevels : [overall];
  const { lowest, highest } = rangeTried(cluster);
  const forecastAt = (time: number) => forecastStart(match, overall, levels, time);
  const present = at === undefined ? null : forecastAt(at);
  const forecast = present?.earned ? present : null;
  return {
    source,
    destination,
    tool,
    fileBytes: cluster.fileBytes,
    records: cluster.records,
    newestAt,
    settings: cluster.settings,
    lowest,
    highest,
    thin: isThin(cluster),
    ppKnown: cluster.ppKnown,
    coverage: (setting) => coverageOf(cluster, setting),
    overall,
    forecast,
    forecastAt,
    beforeSampling: (setting) =>
      allowingUnknownPp(match, setting, allowingUnseenLoad((forecast ?? overall).predict(setting))),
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

/** Those on the path's present link come first. */
function historiesOfPath(knowledge: Knowledge, query: TransferQuery): History[] {
  const path = { source: mainNameOf(knowledge, query.source), destination: mainNameOf(knowledge, query.destination) };
  return pathIndexOf(knowledge).get(pathKey(path)) ?? [];
}

const pathIndexOf = memoized(({ histories }: Knowledge) =>
  groupBy(
    histories.toSorted((a, b) => Number(b.current) - Number(a.current)),
    pathKey,
  ),
);
