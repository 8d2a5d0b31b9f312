import type { Highs } from 'highs';
import type { Random } from '../../replay/random.js';
import { fluidBound } from '../bounds/fluid-bound.js';
import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import type { Problem, Routed } from '../problem.js';
import { Balance, type Pass } from './balance.js';
import { tightestCut } from './group-cuts.js';
import { largestOnFastest } from './largest-on-fastest.js';
import { Limits } from './limits.js';
import { wholeRouting } from './whole-routing.js';

const SHARPNESS = {
  gentle: [4, 8, 8, 15, 15, 30],
  fromAfar: [8, 15, 30, 30, 60, 60, 120, 240],
  fromNear: [30, 60, 120, 240],
};
const HASTE = 0.003;
const MOST_ROUNDS = 8;
/** With no more limits than this, the integer programme takes them all. */
const FEW_LIMITS = 16;

/** Looks for routes whose fullest limit is as low as can be, and proves how low that is. */
export class RoutingStage {
  readonly limits: Limits;
  /** The routes with the lowest peak so far. */
  balance: Balance;
  prices: number[] = [];
  private readonly bottlenecks = new Set<number>();

  constructor(
    private readonly problem: Problem,
    private readonly best: Incumbent,
    routed: Routed[],
  ) {
    this.limits = new Limits(problem);
    this.balance = new Balance(problem, this.limits, routed);
  }

  /** Gives other routes, which are kept if they are better. */
  private rebalance(deadline: Deadline, options: Partial<Pass> = {}, steps = SHARPNESS.fromNear): Routed[] {
    const balance = new Balance(this.problem, this.limits, this.balance.routed);
    for (const sharpness of steps) balance.pass({ sharpness, haste: HASTE, deadline, ...options });
    if (balance.peak <= this.balance.peak) this.balance = balance;
    return balance.routed;
  }

  settle(deadline: Deadline): void {
    this.rebalance(deadline, {}, SHARPNESS.fromAfar);
  }

  /** Routes that give up a little balance to keep large files off long ways. No one trade suits every case. */
  variant(random: Random, deadline: Deadline): Routed[] {
    const options = { haste: HASTE * 30 ** (random() ** 2), caution: 3 * 15 ** random() };
    const routed = this.rebalance(deadline, options, random() < 0.5 ? SHARPNESS.gentle : SHARPNESS.fromAfar);
    return random() < 0.5 ? largestOnFastest(routed) : routed;
  }

  /** Adds limits until the groups could really carry the routes' loads. */
  cutGroups(highs: Highs, deadline: Deadline): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { loads, peak, routed } = this.balance;
      const cuts = this.problem.groups
        .filter(({ links }) => links.reduce((sum, { index }) => sum + (loads[index] ?? 0), 0) > peak)
        .flatMap((group) => (deadline.hasPassed ? [] : (tightestCut(highs, group, loads) ?? [])))
        .filter(({ seconds }) => seconds > peak * 1.002);
      if (cuts.length === 0) return;
      for (const { weights } of cuts) this.limits.addWeighted(weights);
      this.balance = new Balance(this.problem, this.limits, routed);
      this.rebalance(deadline);
    }
  }

  solveAsFluid(highs: Highs, deadline: Deadline): void {
    const { spans, peak } = this.balance;
    const guess = spans.map((span) => Math.exp(30 * (span / peak - 1)));
    const { bound, prices } = fluidBound(highs, this.problem, this.limits, this.best.bound, guess, deadline);
    this.prices = prices;
    this.best.raise(bound);
  }

  /** A limit that the last solution overfilled joins the bottlenecks, and the programme is solved again. */
  solveWhole(highs: Highs, deadline: Deadline): void {
    const { problem, limits, best, bottlenecks } = this;
    const total = this.prices.reduce((sum, price) => sum + price, 0);
    for (const [limit, price] of this.prices.entries()) if (price > 1e-5 * total) bottlenecks.add(limit);
    let { spans } = this.balance;
    for (let round = 0; round < MOST_ROUNDS && !deadline.hasPassed; round++) {
      const known = bottlenecks.size;
      for (const [limit, span] of spans.entries()) {
        if (span > best.bound || spans.length <= FEW_LIMITS) bottlenecks.add(limit);
      }
      if (round > 0 && bottlenecks.size === known) return;
      const solved = wholeRouting(highs, problem, limits, [...bottlenecks], best, deadline.share(0.7));
      best.raise(solved?.bound ?? 0);
      if (!solved || solved.routes.size === 0 || best.isOptimal) return;
      spans = new Balance(problem, limits, this.rebalance(deadline, { pinned: solved.routes })).spans;
    }
  }
}
