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
  /** How abruptly throughput levels off at the capacity. */
  sharpness: number;
}

export function modelLogMbps(model: SaturatingModel, { cc, p, pp }: Setting): number {
  const demand = cc / (model.perStream / p + model.perRequest / (1 + pp) + model.perFile);
  const overload = 1 + (cc * p) / model.overloadStreams;
  const excess = Math.log(demand / model.capacityMbps);
  // A smooth minimum of the demand and the capacity, in a form that cannot overflow.
  const rounding = Math.log1p(Math.exp(-model.sharpness * Math.abs(excess))) / model.sharpness;
  return Math.log(Math.min(demand, model.capacityMbps) / overload) - rounding;
}
