import type { Setting } from '../../logs/record.js';
import type { Cluster, Link, Surface } from '../../offline/knowledge.js';
import { type Estimates, estimateSurface, spreadAt, type Targets } from './estimate.js';
import { linkDistance } from './links.js';
import type { DatasetMatch } from './match-dataset.js';

/**
 * Outside the logged sizes, throughput lies between unchanged and proportional to the file size. Smaller files
 * tend to the second. The doubt is wide enough for the band to reach both.
 */
const SMALLER_FILES = { slope: 0.7, doubt: 0.25 };
const LARGER_FILES = { slope: 0.5, doubt: 0.25 };
const DOUBT_OF_OTHER_PATH = 0.35;
const DOUBT_PER_LINK_DISTANCE = 0.4;
const DOUBT_OF_UNKNOWN_SIZE = 0.3;

/** A match, and the transfer that it has to answer for. */
export interface Match extends DatasetMatch {
  /** True when the history is of another path. */
  borrowed: boolean;
  link: Link;
  fileBytes: number | null;
}

/** One surface of the matched cluster, carried over to the transfer's file size and link. */
export function estimateMatch(match: Match, surface: Surface, targets: Targets): Estimates {
  const { cluster, neighbour, sizeGap, link } = match;
  const estimates = estimateSurface(cluster, surface, targets);
  if (neighbour) blend(estimates, cluster, surface, neighbour, targets);
  const shift = neighbour ? 0 : sizeGap * (sizeGap < 0 ? SMALLER_FILES : LARGER_FILES).slope;
  const ceiling = Math.log(link.bandwidthMbps ?? Number.POSITIVE_INFINITY);
  const { logMbps } = estimates;
  for (let at = 0; at < logMbps.length; at++) logMbps[at] = Math.min((logMbps[at] as number) + shift, ceiling);
  return estimates;
}

export function spreadOfMatch({ cluster, neighbour }: Match, surface: Surface, setting: Setting): number {
  const own = spreadAt(cluster, surface, setting);
  if (!neighbour) return own;
  const here = surface === cluster.overall ? own : spreadAt(cluster, cluster.overall, setting);
  return own * (spreadAt(neighbour.cluster, neighbour.cluster.overall, setting) / here) ** neighbour.weight;
}

/** The error that comes from the history being of a different dataset or link. It is the same at every setting. */
export function doubtOfMatch({ history, cluster, neighbour, sizeGap, borrowed, link, fileBytes }: Match): number {
  const perSizeGap = (sizeGap < 0 ? SMALLER_FILES : LARGER_FILES).doubt;
  return Math.hypot(
    Math.abs(sizeGap) * (neighbour ? perSizeGap / 2 : perSizeGap),
    fileBytes !== null && cluster.fileBytes === null ? DOUBT_OF_UNKNOWN_SIZE : 0,
    borrowed ? DOUBT_OF_OTHER_PATH : 0,
    DOUBT_PER_LINK_DISTANCE * linkDistance(link, history.link),
  );
}

/** Levels of two clusters do not correspond, so a level moves by the difference between their overall surfaces. */
function blend(
  own: Estimates,
  cluster: Cluster,
  surface: Surface,
  neighbour: { cluster: Cluster; weight: number },
  targets: Targets,
): void {
  const here = surface === cluster.overall ? own : estimateSurface(cluster, cluster.overall, targets);
  const there = estimateSurface(neighbour.cluster, neighbour.cluster.overall, targets);
  move(own.logMbps, neighbour.weight, here.logMbps, there.logMbps);
  move(own.doubt, neighbour.weight, here.doubt, there.doubt);
}

function move(values: number[], weight: number, from: number[], to: number[]): void {
  for (let at = 0; at < values.length; at++) {
    values[at] = (values[at] as number) + weight * ((to[at] as number) - (from[at] as number));
  }
}
