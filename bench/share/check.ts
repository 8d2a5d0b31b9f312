// Checks an answer of `share` against the problem as it was written. It imports nothing of the solver but types.
import type { Capacity } from '../../online/network/network.js';
import type { ShareRequest } from '../../online/share/requests.js';
import type { Schedule, ShareProblem } from '../../online/share/schedule.js';
import type { Flow } from '../../online/share/span.js';
import { type Claim, findUnfairness } from './check-fairness.js';

const isOver = (value: number, limit: number): boolean => value > limit * (1 + 1e-7) + 1e-6;
const sum = (flows: Flow[]): number => flows.reduce((all, { mbps }) => all + mbps, 0);

/** Throws at the first fault. Fairness, which is slow to check, is looked at in the first `fairSpans` spans. */
export async function checkSchedule(problem: ShareProblem, answer: Schedule, fairSpans = Infinity): Promise<void> {
  const { requests, slotSeconds } = problem;
  const left = new Map(requests.map(({ id, bytes }) => [id, (bytes * 8) / 1e6]));
  const largest = Math.max(...requests.map(({ bytes }) => bytes));
  let clock = 0;
  for (const [index, { startSeconds, count, rates, flows }] of answer.spans.entries()) {
    const must = (holds: boolean, fault: string): void => {
      if (!holds) throw new Error(`At ${startSeconds} s: ${fault}`);
    };
    must(Math.abs(startSeconds - clock) < 1e-6 && count >= 1, 'the slots leave a gap');
    const end = startSeconds + count * slotSeconds;
    const claims: Claim[] = [];
    for (const request of requests) {
      const { id, bytes, arrivalSeconds = 0, minMbps = 0, maxMbps = Infinity } = request;
      const finish = answer.finishSeconds[id] ?? Infinity;
      const isActive = bytes > 0 && arrivalSeconds <= end - slotSeconds && finish > startSeconds;
      must(Object.hasOwn(rates, id) === isActive, `${id} is wrongly in or out`);
      const own = flows.filter((flow) => flow.id === id);
      must(isActive || own.length === 0, `${id} has flows and no rate`);
      if (!isActive) continue;
      must(arrivalSeconds <= startSeconds, `${id} starts early`);
      const mbps = rates[id] ?? NaN;
      const needed = (left.get(id) ?? 0) / slotSeconds;
      const [least, most] = [Math.min(minMbps, needed), Math.min(maxMbps, needed)];
      must(mbps >= 0 && !isOver(least, mbps) && !isOver(mbps, most), `${id} is out of its bounds`);
      const fault = faultInFlows(request, mbps, own, problem.routing);
      must(!fault, `${id} ${fault}`);
      const rest = (left.get(id) ?? 0) - mbps * count * slotSeconds;
      left.set(id, rest);
      const slack = (1e-9 * bytes * 8) / 1e6;
      must(finish > end + 1e-6 ? rest > 0 : Math.abs(rest) <= slack, `${id} has ${rest} Mbit left`);
      const isHeld = request.route || (problem.routing && problem.routing !== 'multi-path' && mbps > 0);
      const route = request.route?.slice(1).map((to, hop) => ({ from: request.route?.[hop] ?? '', to })) ?? own;
      const weight = problem.fairness === 'volume' ? Math.max(bytes, largest / 1e6) : 1;
      // With no rate, a single-path request shows no route to hold it to.
      const isStill = mbps === 0 && problem.routing === 'fixed' && !request.route;
      claims.push({ ...request, mbps, least, most: isStill ? 0 : most, weight, links: isHeld ? route : undefined });
    }
    const pipes = pipesOf(problem, startSeconds, end);
    for (const { name, mbps, links } of pipes) {
      const load = sum(flows.filter((flow) => links.some(({ from, to }) => from === flow.from && to === flow.to)));
      must(!isOver(load, mbps), `${name} carries ${load} of ${mbps} Mbps`);
    }
    must(
      flows.every((flow) => problem.network.links.some(({ from, to }) => from === flow.from && to === flow.to)),
      'a flow has no link',
    );
    // The last slot's capacities too: if they are higher, the rates are stale.
    const moments = count > 1 && index < fairSpans ? [startSeconds, end - slotSeconds] : [startSeconds];
    for (const at of index < fairSpans ? moments : []) {
      const fault = await findUnfairness(claims, pipesOf(problem, at, at + slotSeconds));
      must(!fault, `${fault}`);
    }
    clock = end;
  }
  const unfinished = requests.find(({ id, bytes }) => bytes > 0 && !((answer.finishSeconds[id] ?? Infinity) <= clock));
  if (unfinished && problem.slots === undefined) throw new Error(`${unfinished.id} never finishes`);
}

function pipesOf({ network: { links, groups } }: ShareProblem, start: number, end: number) {
  const least = ({ mbps, changes = [] }: Capacity): number =>
    Math.min(
      changes.findLast(({ atSeconds }) => atSeconds <= start)?.mbps ?? mbps,
      ...changes.filter(({ atSeconds }) => atSeconds > start && atSeconds < end).map((change) => change.mbps),
    );
  return [
    ...links.map((link) => ({ name: `${link.from}>${link.to}`, mbps: least(link), links: [link] })),
    ...groups.map((each) => ({ ...each, mbps: least(each), links: links.filter(({ group }) => group === each.name) })),
  ];
}

function faultInFlows({ from, to, route }: ShareRequest, mbps: number, flows: Flow[], routing = 'multi-path') {
  if (flows.some((flow) => !(flow.mbps > 0))) return 'has an empty flow';
  for (const site of new Set([from, to, ...flows.flatMap((flow) => [flow.from, flow.to])])) {
    const out = flows.filter((flow) => flow.from === site);
    const surplus = sum(out) - sum(flows.filter((flow) => flow.to === site));
    if (Math.abs(surplus - (site === from ? mbps : site === to ? -mbps : 0)) > 1e-9 * mbps) return `leaks at ${site}`;
    if (routing !== 'multi-path' && out.length > 1) return `splits at ${site}`;
    if (route && out.some((flow) => flow.to !== route[route.indexOf(site) + 1])) return `leaves its route at ${site}`;
  }
  for (let rest = flows; rest.length > 0; ) {
    const fed = rest.filter((flow) => rest.some((other) => other.to === flow.from));
    if (fed.length === rest.length) return 'goes round a cycle';
    rest = fed;
  }
  return null;
}
