// Reads the rules of docs/plan.md straight from the hops. It takes nothing from the planner but its types.
import type { Network } from '../../online/network/network.js';
import type { Hop, Plan, PlanRequest } from '../../online/plan/request.js';

interface Use {
  start: number;
  end: number;
  amount: number;
}

/** Every rule that a plan breaks, in words. Only a hop's length and the sum of rates are allowed any rounding. */
export function faultsOf(network: Network, request: PlanRequest, plan: Plan): string[] {
  const faults: string[] = [];
  const links = new Map(network.links.map((link) => [`${link.from} to ${link.to}`, link]));
  const capacities = new Map<string, number>([
    ...[...links.keys()].map((name) => [`link ${name}`, 1] as const),
    ...network.groups.map(({ name, mbps }) => [`group ${name}`, mbps] as const),
    ...network.sites.map(({ name, storageBytes }) => [`relay ${name}`, storageBytes ?? Infinity] as const),
  ]);
  const uses = new Map<string, Use[]>();
  const hopsOf = new Map<string, Hop[]>();
  for (const hop of plan.hops) append(hopsOf, hop.file, hop);

  for (const { name, bytes, sources } of request.files) {
    const hops = hopsOf.get(name) ?? [];
    hopsOf.delete(name);
    const first = hops[0]?.from ?? request.destination;
    if (!sources.includes(first)) faults.push(`${name} does not start from a source`);
    if ((hops.at(-1)?.to ?? first) !== request.destination) faults.push(`${name} does not reach the destination`);
    const holders = new Set(sources);
    for (const [index, { from, to, start, end }] of hops.entries()) {
      const [link, before] = [links.get(`${from} to ${to}`), hops[index - 1]];
      if (holders.has(to)) faults.push(`${name} goes to ${to}, which has it`);
      holders.add(to);
      if (before && before.to !== from) faults.push(`${name} jumps to ${from}`);
      if (!(start >= (before?.end ?? 0))) faults.push(`${name} leaves ${from} before it is there`);
      if (before) append(uses, `relay ${from}`, { start: before.start, end, amount: bytes });
      if (!link) faults.push(`${name} takes a link from ${from} to ${to}, which does not exist`);
      const mbps = Math.min(link?.mbps ?? Infinity, capacities.get(`group ${link?.group}`) ?? Infinity);
      const seconds = (8 * bytes) / (1e6 * mbps);
      if (!(Math.abs(end - start - seconds) <= 1e-10 * end)) faults.push(`${name} takes the wrong time to ${to}`);
      append(uses, `link ${from} to ${to}`, { start, end, amount: 1 });
      if (link?.group !== undefined) append(uses, `group ${link.group}`, { start, end, amount: mbps });
    }
  }
  for (const name of hopsOf.keys()) faults.push(`${name} was not asked for`);
  for (const [name, each] of uses) {
    if (peakOf(each) > (capacities.get(name) ?? Infinity) * (1 + 1e-10)) faults.push(`the ${name} is overfull`);
  }
  const lastEnd = plan.hops.reduce((last, { end }) => Math.max(last, end), 0);
  if (plan.makespanSeconds !== lastEnd) faults.push('the makespan is not the last end');
  if (!(plan.lowerBoundSeconds >= 0 && plan.lowerBoundSeconds <= lastEnd)) faults.push('the bound is above the plan');
  return faults;
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function peakOf(uses: Use[]): number {
  const changes = uses
    .flatMap(({ start, end, amount }) => [
      { time: start, amount },
      { time: end, amount: -amount },
    ])
    .sort((a, b) => a.time - b.time || a.amount - b.amount);
  let [level, peak] = [0, 0];
  for (const { amount } of changes) {
    level += amount;
    peak = Math.max(peak, level);
  }
  return peak;
}
