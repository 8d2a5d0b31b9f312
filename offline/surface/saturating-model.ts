import type { Setting } from '../../logs/record.js';

/**
 * One file in flight takes  perStream/p + perRequest/(1 + pp) + perFile  seconds a megabit.
 * cc of them add up until they meet the capacity, and every stream costs a little.
 */
export interface SaturatingModel {
  perStream: number;
  perRequest: number;
  perFile: number;
  capacityMbps: number;
  /** The number of streams at which their overhead halves the throughput. */
  overloadStreams: number;
}

export function modelLogMbps(model: SaturatingModel, { cc, p, pp }: Setting): number {
  const demand = cc / (model.perStream / p + model.perRequest / (1 + pp) + model.perFile);
  const carried = demand / Math.sqrt(1 + (demand / model.capacityMbps) ** 2);
  return Math.log(carried / (1 + (cc * p) / model.overloadStreams));
}
