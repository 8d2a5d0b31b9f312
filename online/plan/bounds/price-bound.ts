// Put any price on a second of each limit. Every file must pay at least for its cheapest route, and a plan of the
// makespan T has only T less the margin of each limit to sell. So T is at least where the two sums meet. This holds
// whatever the prices, so the bound rests on the arithmetic here, and not on the tolerances of whatever found them.
import { type Problem, type Site, secondsOn } from '../problem.js';
import type { Limits } from '../routing/limits.js';
import { RouteTree } from '../routing/route-tree.js';
import type { Band } from './bands.js';

/** What a band pays at the least, and the loads with which it does. */
export function cheapestFor(problem: Problem, limits: Limits, band: Band, prices: number[]) {
  const tree = new RouteTree(problem, band.smallest, (link, relayed) => {
    let price = 0;
    for (const { limit, share, onlyIfRelayed } of limits.chargesOn(link)) {
      if (relayed || !onlyIfRelayed) price += (prices[limit] ?? 0) * share(band.smallest);
    }
    return price * secondsOn(link, 1);
  });
  const bytesFrom = new Map<Site, number>();
  for (const [sources, bytes] of band.bytesAt) {
    const source = tree.cheapestOf(sources);
    bytesFrom.set(source, (bytesFrom.get(source) ?? 0) + bytes);
  }
  const loads = limits.zeros();
  let cost = 0;
  for (const [source, bytes] of bytesFrom) {
    limits.load(loads, tree.routeFrom(source), bytes, band.smallest);
    cost += bytes * tree.costFrom(source);
  }
  return { cost, loads };
}

/** The least T at which the sum of price × max(0, T − margin) reaches `cost`. */
export function makespanToPay(cost: number, prices: number[], margins: number[]): number {
  const priced = prices
    .map((price, limit) => ({ price, margin: margins[limit] ?? 0 }))
    .filter(({ price }) => price > 0)
    .sort((a, b) => a.margin - b.margin);
  let [income, owed, makespan] = [0, cost, Infinity];
  for (const { price, margin } of priced) {
    if (margin >= makespan) break;
    income += price;
    owed += price * margin;
    makespan = owed / income;
  }
  return cost > 0 && makespan < Infinity ? makespan : 0;
}
