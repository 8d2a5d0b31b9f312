// The stages take turns. Routing raises the bound and proposes routes, scheduling lowers the makespan, and each prunes
// by what the other has reached. Every round gives them longer, so no stage can starve the one that a case needs.
import type { Highs } from 'highs';
import { loadHighs } from '../network/highs.js';
import { type Random, seededRandom } from '../replay/random.js';
import { chainBound } from './bounds/chain-bound.js';
import { fluidBound } from './bounds/fluid-bound.js';
import type { Deadline } from './deadline.js';
import { SlowestFiles } from './exact/slowest-files.js';
import type { Incumbent } from './incumbent.js';
import type { Link, Problem, Routed } from './problem.js';
import { largestOnFastest } from './routing/largest-on-fastest.js';
import { RoutingStage } from './routing/routing-stage.js';
import { rebook } from './scheduling/rebook.js';
import { reorder } from './scheduling/reorder.js';
import { tryOrders } from './scheduling/try-orders.js';

/** Up to here the exact search goes first, and nothing short of a proof ends the search early. */
const FEW_FILES = 10;
/** From here the linear programme goes first, since it alone takes no longer for more files. */
const MANY_FILES = 5000;
/** A gap counts as closed when it is below this, times the square of the share of the time that has gone. */
const GOOD_ENOUGH = 0.005;
/** Routings are tried early, since a new one seldom beats a schedule that has been polished. */
const FIRST_VARIANTS = 6;
const FIRST_TURN = { seconds: 0.3, secondsPerFile: 5e-5 };

export class Search {
  private readonly routing: RoutingStage;
  private readonly slowest: SlowestFiles;
  private readonly random: Random = seededRandom(1);
  private readonly isSmall: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly best: Incumbent,
    routed: Routed[],
    private readonly deadline: Deadline,
  ) {
    this.routing = new RoutingStage(problem, best, routed);
    this.slowest = new SlowestFiles(problem);
    this.isSmall = problem.files.length <= FEW_FILES;
  }

  async run(beforeStep: () => void): Promise<void> {
    const { best, deadline, isSmall } = this;
    for (const step of this.steps()) {
      if (!isSmall) best.tolerance = GOOD_ENOUGH * deadline.shareGone ** 2;
      if (best.isGoodEnough || deadline.hasPassed) return;
      beforeStep();
      await step();
    }
  }

  private *steps(): Generator<() => unknown> {
    const { problem, best, routing, slowest, random, deadline, isSmall } = this;
    let seconds = FIRST_TURN.seconds + FIRST_TURN.secondsPerFile * problem.files.length;
    const turn = (times = 1): Deadline => deadline.share(0.5).within(times * seconds);
    const schedule = (routed: Routed[]) => tryOrders(problem, routed, best, random, turn());

    if (isSmall) yield () => slowest.search(routing.limits, best, turn());
    const solveAsFluid = async () => routing.solveAsFluid(await loadHighs(), turn(3));
    if (problem.files.length > MANY_FILES) yield solveAsFluid;
    yield () => routing.settle(turn(2));
    yield () => schedule(routing.balance.routed);
    yield () => best.raise(chainBound(problem, this.fullestLinks(), turn()));
    for (let round = 0; ; round++, seconds *= 1.5) {
      const before = routing.balance;
      if (problem.groups.length > 0) yield async () => routing.cutGroups(await loadHighs(), turn(3));
      if (this.isRoutingOpen()) yield solveAsFluid;
      if (this.isRoutingOpen()) yield async () => routing.solveWhole(await loadHighs(), turn(3));
      if (routing.balance !== before) yield () => schedule(routing.balance.routed);
      if (round === 0) yield () => schedule(largestOnFastest(routing.balance.routed));
      yield () => slowest.search(routing.limits, best, turn(isSmall ? 3 : 0.2));
      if (round === 1) yield async () => this.boundBySlowest(await loadHighs(), turn());
      for (let left = round === 0 ? FIRST_VARIANTS : 1; left > 0; left--) {
        yield () => schedule(routing.variant(random, turn()));
      }
      yield () => reorder(problem, best, random, deadline.within(seconds / 2));
      yield () => rebook(problem, best, random, deadline.within(2 * seconds));
    }
  }

  /** Routing can lift the bound only as far as the peak of its best routes, so it waits while that is little of the gap. */
  private isRoutingOpen(): boolean {
    const { makespan, bound } = this.best;
    return this.routing.balance.peak - bound > 0.2 * (makespan - bound);
  }

  private fullestLinks(): Set<Link> {
    const { spans, peak } = this.routing.balance;
    return new Set(this.problem.links.filter(({ index }) => (spans[index] ?? 0) > 0.97 * peak));
  }

  /** Without the quick files, heads and tails are longer. */
  private boundBySlowest(highs: Highs, deadline: Deadline): void {
    const { limits, prices } = this.routing;
    for (let count = this.problem.files.length >> 1; count >= 2 && !deadline.hasPassed; count >>= 1) {
      this.best.raise(fluidBound(highs, this.slowest.only(count), limits, this.best.bound, prices, deadline).bound);
    }
  }
}
