import type { Ends } from '../network/network.js';
import type { Grant } from './demands.js';
import type { Arc } from './graph.js';

export interface Flow extends Ends {
  id: string;
  mbps: number;
}

/** A run of slots that are all alike. */
export interface Span {
  startSeconds: number;
  count: number;
  /** Mbps, for each request that has arrived and is not done. */
  rates: Record<string, number>;
  flows: Flow[];
}

export const spanOf = (grants: Grant[], startSeconds: number, count: number): Span => ({
  startSeconds,
  count,
  rates: Object.fromEntries(grants.map(({ demand, mbps }) => [demand.id, tidy(mbps)])),
  flows: grants.flatMap(flowsOf),
});

/** Without the last digits, in which rounding shows. */
export const tidy = (value: number, digits = 12): number =>
  Number.isInteger(value) ? value : Number(value.toPrecision(digits));

function flowsOf({ demand: { id }, strands }: Grant): Flow[] {
  const loads = new Map<Arc, number>();
  for (const { path, mbps } of strands) for (const arc of path) loads.set(arc, (loads.get(arc) ?? 0) + mbps);
  return [...loads].filter(([, mbps]) => mbps > 0).map(([{ from, to }, mbps]) => ({ id, from, to, mbps: tidy(mbps) }));
}
