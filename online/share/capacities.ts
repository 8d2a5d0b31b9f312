import type { Capacity } from '../network/network.js';

/** The least capacity from one time up to another, which is all that a steady rate can count on. */
export function capacityDuring({ mbps, changes = [] }: Capacity, start: number, end = start): number {
  let [next, beyond] = [0, changes.length];
  while (next < beyond) {
    const middle = (next + beyond) >> 1;
    if ((changes[middle]?.atSeconds ?? 0) <= start) next = middle + 1;
    else beyond = middle;
  }
  let least = changes[next - 1]?.mbps ?? mbps;
  for (let change = changes[next]; change && change.atSeconds < end; change = changes[++next]) {
    least = Math.min(least, change.mbps);
  }
  return least;
}

export const peakOf = ({ mbps, changes = [] }: Capacity): number =>
  changes.reduce((most, change) => Math.max(most, change.mbps), mbps);

export const changeTimes = ({ changes = [] }: Capacity): number[] => changes.map(({ atSeconds }) => atSeconds);
