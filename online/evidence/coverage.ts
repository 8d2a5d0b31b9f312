import type { Setting } from '../../logs/record.js';
import type { Cluster } from '../../offline/knowledge.js';
import { KNOBS, type Knob, nearestKnot } from '../../offline/surface/grid.js';
import { planesOf } from './planes.js';

/** How well the history covers one setting. */
export interface Coverage {
  /** Records at about this setting. */
  records: number;
  /** Knobs whose value is outside the range that was tried. */
  beyond: Knob[];
  /** Knobs of which no higher value was tried, so that a better setting may lie above. */
  atUpperEdge: Knob[];
}

export function coverageOf(cluster: Cluster, setting: Setting): Coverage {
  const { lowest, highest } = rangeTried(cluster);
  const known = KNOBS.filter((knob) => knob !== 'pp' || cluster.ppKnown);
  const beyond = known.filter((knob) => setting[knob] < lowest[knob] || setting[knob] > highest[knob]);
  const { knots } = cluster;
  const [knot, planeSize] = [nearestKnot(knots, setting), knots.p.length * knots.pp.length];
  const logCount = planesOf(cluster.logCounts, knots)[Math.floor(knot / planeSize)]?.[knot % planeSize] ?? 0;
  return {
    records: beyond.length > 0 ? 0 : Math.round(Math.expm1(logCount)),
    beyond,
    atUpperEdge: KNOBS.filter((knob) => setting[knob] >= highest[knob]),
  };
}

export function rangeTried({ knots: { cc, p, pp } }: Cluster): { lowest: Setting; highest: Setting } {
  const at = (index: number) => ({ cc: cc.at(index) ?? 1, p: p.at(index) ?? 1, pp: pp.at(index) ?? 0 });
  return { lowest: at(0), highest: at(-1) };
}
