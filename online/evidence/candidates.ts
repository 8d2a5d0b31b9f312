import type { Setting } from '../../logs/record.js';
import type { Cluster, Surface } from '../../offline/knowledge.js';
import { type Limits, withinLimits } from '../limits.js';
import type { Targets } from './estimate.js';

/** The allowed settings where a maximum may lie: at a knot, at the peak between them, or where a limit cuts the surface. */
export function candidateTargets(
  { knots, ppKnown }: Cluster,
  { peak }: Surface,
  limits: Limits,
  heuristic: Setting,
): Targets {
  const { maxCc, maxP, maxPp, maxStreams, pinned } = limits;
  const streamCuts = (others: number[]) => others.map((other) => Math.max(1, Math.floor(maxStreams / other)));
  const ccCuts = streamCuts(pinned.p === undefined ? knots.p : [pinned.p]);
  const ccs = pinned.cc === undefined ? axis(knots.cc, peak?.cc, ccCuts, maxCc) : [pinned.cc];
  const ps = pinned.p === undefined ? axis(knots.p, peak?.p, streamCuts(ccs), maxP) : [pinned.p];
  const pps = !ppKnown ? [heuristic.pp] : pinned.pp === undefined ? axis(knots.pp, peak?.pp, [], maxPp) : [pinned.pp];

  const rows: Targets['rows'] = [];
  for (const cc of ccs) {
    const most = withinLimits({ cc, p: Number.POSITIVE_INFINITY, pp: 0 }, limits);
    if (most.cc === cc) rows.push({ cc, p: ps.filter((p) => p === most.p || (p < most.p && Number.isInteger(p))) });
  }
  return { rows, pp: pps.filter((pp) => withinLimits({ cc: 1, p: 1, pp }, limits).pp === pp) };
}

function axis(knots: number[], peak: number | undefined, cuts: number[], limit: number): number[] {
  const highest = Math.min(Math.floor(limit), knots.at(-1) ?? limit);
  const values: number[] = [];
  const add = (value: number): void => {
    const allowed = Math.min(value, highest);
    if (!values.includes(allowed)) values.push(allowed);
  };
  for (const knot of knots) add(knot);
  if (peak !== undefined) add(peak);
  for (const cut of cuts) add(cut);
  return values;
}
