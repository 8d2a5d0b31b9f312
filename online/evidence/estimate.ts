import type { Setting } from '../../logs/record.js';
import type { Cluster, Surface } from '../../offline/knowledge.js';
import { clamp } from '../../offline/statistics.js';
import type { Candidate } from '../../offline/surface/best-setting.js';
import { type Axes, gapToKnot, type Knob, settingsOf } from '../../offline/surface/grid.js';
import { interpolator } from '../../offline/surface/interpolate.js';
import { unpack } from '../../offline/surface/packing.js';
import { modelLogMbps } from '../../offline/surface/saturating-model.js';
import { sameSetting } from '../limits.js';

/** Per unit of log distance from the nearest knot. pp does less than the other two. */
const DOUBT_OFF_KNOT: Record<Knob, number> = { cc: 0.25, p: 0.25, pp: 0.15 };

/** Log throughput at a setting. `doubt` is the error of the estimate; `spread` is how much transfers vary about it. */
export interface Estimate extends Candidate {
  spread: number;
}

/** A surface at every combination of `targets`: the spline among its knots, continued by the model beyond them. */
export function estimateSurface(cluster: Cluster, surface: Surface, targets: Axes): Estimate[] {
  const { knots, model, ppKnown } = cluster;
  const read = interpolator(knots, targets);
  const means = read(unpack(surface.logMbps));
  const spreads = read(unpack(surface.spread).map(Math.log));
  const doubts = read(unpack(cluster.doubt));

  const mapTargets = (change: (knob: Knob, value: number) => number): Setting[] => {
    const along = (knob: Knob) => targets[knob].map((value) => change(knob, knob === 'pp' && !ppKnown ? 0 : value));
    return settingsOf({ cc: along('cc'), p: along('p'), pp: along('pp') });
  };
  const wanted = mapTargets((_, value) => value);
  const edges = mapTargets((knob, value) => clamp(value, knots[knob][0] ?? value, knots[knob].at(-1) ?? value));
  const offKnot = mapTargets((knob, value) => DOUBT_OFF_KNOT[knob] * gapToKnot(knots, knob, value));

  return settingsOf(targets).map((setting, index) => {
    const [point = setting, edge = setting, off = setting] = [wanted[index], edges[index], offKnot[index]];
    const beyond = sameSetting(point, edge) ? 0 : modelLogMbps(model, point) - modelLogMbps(model, edge);
    return {
      setting,
      logMbps: (means[index] ?? 0) + beyond,
      doubt: Math.max(0, doubts[index] ?? 0) + off.cc + off.p + off.pp,
      spread: Math.exp(spreads[index] ?? 0),
    };
  });
}
