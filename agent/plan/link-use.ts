import { describeLink, linkKey } from '../../online/network/network.js';
import type { Hop, Plan } from '../../online/plan/plan.js';

export interface LinkUse {
  label: string;
  /** In order of start. */
  hops: Hop[];
  busySeconds: number;
}

/** The links that a plan uses, the busiest first. */
export function linkUses({ hops }: Plan): LinkUse[] {
  const uses = new Map<string, LinkUse>();
  for (const hop of hops) {
    const use = uses.get(linkKey(hop)) ?? { label: describeLink(hop), hops: [], busySeconds: 0 };
    uses.set(linkKey(hop), use);
    use.hops.push(hop);
    use.busySeconds += hop.end - hop.start;
  }
  return [...uses.values()].sort((a, b) => b.busySeconds - a.busySeconds);
}
