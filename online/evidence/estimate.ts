import type { Cluster, Surface } from '../../offline/knowledge.js';
import { clamp } from '../../offline/statistics.js';
import { MIN_SPREAD } from '../../offline/surface/bands.js';
import type { Candidate } from '../../offline/surface/best-setting.js';
import { type Axes, coordinate, gapToKnot, type Knob } from '../../offline/surface/grid.js';
import { interpolator } from '../../offline/surface/interpolate.js';
import { unpack } from '../../offline/surface/packing.js';
import { modelLogMbps } from '../../offline/surface/saturating-model.js';
import { isThin } from '../../offline/thinness.js';

/**
 * Per unit of log distance from the nearest knot; pp does less than the other two. It is enough that the spline's
 * overshoot, where linear growth meets a plateau, does not pass for a better setting.
 */
const DOUBT_OFF_KNOT: Record<Knob, number> = { cc: 0.3, p: 0.3, pp: 0.15 };
/**
 * Thin history cannot show where the link fills, so beyond it throughput lies between unchanged and proportional to
 * a knob. With the doubt above, these slopes let the band reach both.
 */
const BLIND_SLOPE: Record<Knob, number> = { cc: 0.6, p: 0.3, pp: 0.15 };

/** Log throughput at a setting. `doubt` is the error of the estimate; `spread` is how much transfers vary about it. */
export interface Estimate extends Candidate {
  spread: number;
}

/** A surface at every combination of `targets`: the spline among its knots, continued by the model beyond them. */
export function estimateSurface(cluster: Cluster, surface: Surface, targets: Axes): Estimate[] {
  const read = interpolator(cluster.knots, targets);
  const means = read(unpack(surface.logMbps));
  const spreads = read(unpack(surface.spread));
  const doubts = read(unpack(cluster.doubt));
  const [ccs, ps, pps] = [
    locate(cluster, 'cc', targets),
    locate(cluster, 'p', targets),
    locate(cluster, 'pp', targets),
  ];

  const estimates: Estimate[] = [];
  for (const cc of ccs) {
    for (const p of ps) {
      for (const pp of pps) {
        const index = estimates.length;
        estimates.push({
          setting: { cc: cc.target, p: p.target, pp: pp.target },
          logMbps: (means[index] ?? 0) + changeBeyondKnots(cluster, cc, p, pp),
          doubt: Math.max(0, doubts[index] ?? 0) + cc.doubt + p.doubt + pp.doubt,
          spread: Math.max(MIN_SPREAD, spreads[index] ?? 0),
        });
      }
    }
  }
  return estimates;
}

/** Where a target lies on one axis of a cluster. */
interface Located {
  target: number;
  /** The value that it is read at, and the nearest one within the range of the knots. */
  value: number;
  edge: number;
  doubt: number;
  /** The change in log throughput from the edge to the value, where no model can be trusted. */
  blindChange: number;
}

function locate({ knots, ppKnown }: Cluster, knob: Knob, targets: Axes): Located[] {
  return targets[knob].map((target) => {
    const value = knob === 'pp' && !ppKnown ? 0 : target;
    const edge = clamp(value, knots[knob][0] ?? value, knots[knob].at(-1) ?? value);
    const blindChange = BLIND_SLOPE[knob] * (coordinate(knob, value) - coordinate(knob, edge));
    return { target, value, edge, blindChange, doubt: DOUBT_OFF_KNOT[knob] * gapToKnot(knots, knob, value) };
  });
}

function changeBeyondKnots(cluster: Cluster, cc: Located, p: Located, pp: Located): number {
  if (cc.value === cc.edge && p.value === p.edge && pp.value === pp.edge) return 0;
  if (isThin(cluster)) return cc.blindChange + p.blindChange + pp.blindChange;
  const { model } = cluster;
  const atEdge = modelLogMbps(model, { cc: cc.edge, p: p.edge, pp: pp.edge });
  return modelLogMbps(model, { cc: cc.value, p: p.value, pp: pp.value }) - atEdge;
}
