import type { History, Knowledge } from '../../offline/knowledge.js';
import { minBy } from '../../offline/statistics.js';
import { isThin } from '../../offline/thinness.js';
import type { TransferQuery } from '../query.js';
import { coverageOf } from './coverage.js';
import { doubtOfMatch, type Match } from './estimate-match.js';
import { isNear, linkDistance, resolveLink } from './links.js';
import { matchDataset } from './match-dataset.js';
import { predict } from './predict.js';
import { isOfTool } from './same-tool.js';

/** From this many settings on, a tool's own history never gives way to another. */
const AMPLE_SETTINGS = 16;
/** How many of the nearest other paths have their clusters looked at. */
const NEAREST_PATHS = 8;
/** Fewer records on a new link may be a passing trial. */
const RECORDS_TO_SUCCEED = 12;

/**
 * The history that answers a query: the tool's own on this path, unless that is thin and a richer one agrees with it.
 * Failing that, the path's history of no named tool if it may be this one's, and then a path with a like link.
 */
export function chooseMatch(
  knowledge: Knowledge,
  ofPath: History[],
  query: TransferQuery,
  fileBytes: number | null,
): Match | null {
  const serves = (history: History) => history.clusters.length > 0 && isOfTool(history, query);
  const matchOf = (history: History, clusters = history.clusters): Match | null => {
    const borrowed = !ofPath.includes(history);
    const link = resolveLink(query, borrowed ? ofPath : [successorOf(history, ofPath) ?? history, ...ofPath]);
    const dataset = matchDataset(history, fileBytes, clusters);
    if (!dataset) return null;
    const { cluster, neighbour, sizeGap } = dataset;
    return { history, cluster, neighbour, sizeGap, borrowed, link, fileBytes };
  };
  const matchesOf = (histories: History[]) =>
    histories.map((history) => matchOf(history)).filter((match) => match !== null);
  const richMatchOf = (history: History) =>
    matchOf(
      history,
      history.clusters.filter((cluster) => !isThin(cluster)),
    );
  const nearPaths = () => {
    const link = resolveLink(query, ofPath);
    return knowledge.histories
      .filter((history) => isNear(link, history.link) && serves(history) && !ofPath.includes(history))
      .map((history) => ({ history, distance: linkDistance(link, history.link) }))
      .sort((a, b) => a.distance - b.distance)
      .slice(0, NEAREST_PATHS)
      .map(({ history }) => history);
  };

  const histories = ofPath.filter(serves);
  const matches = matchesOf(histories);
  const ofTool = matches.filter((match) => match.history.tool === query.tool && doubtOfMatch(match) < 0.25);
  const own = minBy(ofTool.length > 0 ? ofTool : matches, weakness);
  if (!own) return minBy(matchesOf(nearPaths()), weakness) ?? null;
  if (own.cluster.settings >= AMPLE_SETTINGS) return own;

  const donors = isThin(own.cluster) ? [...histories, ...nearPaths()] : histories;
  const richer = donors
    .map(richMatchOf)
    .filter((donor) => donor !== null)
    .filter((donor) => donor.cluster.settings > 2 * own.cluster.settings && agrees(donor, own));
  return minBy(richer, weakness) ?? own;
}

/** The history that has taken this one's place. Its link is the one to answer for, however rich the older history is. */
const successorOf = ({ tool }: History, ofPath: History[]): History | undefined =>
  ofPath.find((other) => other.current && other.tool === tool && other.records >= RECORDS_TO_SUCCEED);

/** Lower is better: a like dataset and link, many settings and records, and the link as it is now. */
function weakness(match: Match): number {
  const { cluster, history } = match;
  const thinness = 0.4 / Math.sqrt(cluster.settings) + 0.2 / Math.sqrt(cluster.records);
  return doubtOfMatch(match) + thinness + (history.current ? 0 : 0.2);
}

/** Whether the donor covers the best setting of the thin history, and expects about what that achieved. */
function agrees(donor: Match, thin: Match): boolean {
  const { setting, mbps } = thin.cluster.best;
  const { lowMbps, highMbps, supported } = predict(donor, donor.cluster.overall, setting);
  const { beyond } = coverageOf(donor.cluster, setting);
  return supported && beyond.every((knob) => knob === 'pp') && mbps >= lowMbps && mbps <= highMbps;
}
