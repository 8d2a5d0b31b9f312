import type { Setting } from '../../logs/record.js';
import type { Cluster, Surface } from '../../offline/knowledge.js';
import { MIN_SPREAD } from '../../offline/surface/bands.js';
import { modelLogMbps } from '../../offline/surface/saturating-model.js';
import { isThin } from '../../offline/thinness.js';
import { type Place, placerOf } from './place.js';
import { planeAt, planesOf, valueAt } from './planes.js';

/** Settings in the order of a grid: each cc with its own values of p, and each of those pairs at every pp. */
export interface Targets {
  rows: { cc: number; p: number[] }[];
  pp: number[];
}

/** Per target: log throughput, and the error of that estimate. An object for each would cost more than the arithmetic. */
export interface Estimates {
  logMbps: number[];
  doubt: number[];
}

/** A surface at some settings: the spline among its knots, continued by the model beyond them. */
export function estimateSurface(cluster: Cluster, surface: Surface, targets: Targets): Estimates {
  const placer = placerOf(cluster);
  const allMeans = planesOf(surface.logMbps, cluster.knots);
  const allDoubts = planesOf(cluster.doubt, cluster.knots);
  const ppKnots = cluster.knots.pp.length;
  const pps = targets.pp.map(placer.pp);
  const logMbps: number[] = [];
  const doubt: number[] = [];
  for (const row of targets.rows) {
    const cc = placer.cc(row.cc);
    const means = planeAt(allMeans, cc);
    const doubts = planeAt(allDoubts, cc);
    for (const target of row.p) {
      const p = placer.p(target);
      for (const pp of pps) {
        const isWithin = cc.value === cc.edge && p.value === p.edge && pp.value === pp.edge;
        logMbps.push(valueAt(means, ppKnots, p, pp) + (isWithin ? 0 : changeBeyondKnots(cluster, cc, p, pp)));
        doubt.push(Math.max(0, valueAt(doubts, ppKnots, p, pp)) + cc.doubt + p.doubt + pp.doubt);
      }
    }
  }
  return { logMbps, doubt };
}

/** How much transfers vary about a surface. */
export function spreadAt(cluster: Cluster, surface: Surface, { cc, p, pp }: Setting): number {
  const placer = placerOf(cluster);
  const spreads = planeAt(planesOf(surface.spread, cluster.knots), placer.cc(cc));
  return Math.max(MIN_SPREAD, valueAt(spreads, cluster.knots.pp.length, placer.p(p), placer.pp(pp)));
}

function changeBeyondKnots(cluster: Cluster, cc: Place, p: Place, pp: Place): number {
  if (isThin(cluster)) return cc.blindChange + p.blindChange + pp.blindChange;
  const { model } = cluster;
  const atEdge = modelLogMbps(model, { cc: cc.edge, p: p.edge, pp: pp.edge });
  return modelLogMbps(model, { cc: cc.value, p: p.value, pp: pp.value }) - atEdge;
}
