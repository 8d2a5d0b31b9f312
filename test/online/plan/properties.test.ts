import { describe, expect, it } from 'vitest';
import { PAPER_CASES, paperCase } from '../../../bench/plan/cases.js';
import { faultsOf } from '../../../bench/plan/check-plan.js';
import { rarestFirst } from '../../../bench/plan/rarest-first.js';
import { loadHighs } from '../../../online/network/highs.js';
import { chainBound } from '../../../online/plan/bounds/chain-bound.js';
import { Deadline } from '../../../online/plan/deadline.js';
import { exactSearch } from '../../../online/plan/exact/exact-search.js';
import { greedy } from '../../../online/plan/greedy.js';
import { Incumbent } from '../../../online/plan/incumbent.js';
import { greedyPlan, planTransfers } from '../../../online/plan/plan.js';
import { pose } from '../../../online/plan/pose.js';
import { Limits } from '../../../online/plan/routing/limits.js';
import { fastestRoutes } from '../../../online/plan/routing/route-tree.js';
import { RoutingStage } from '../../../online/plan/routing/routing-stage.js';
import { bookInOrder } from '../../../online/plan/scheduling/book-in-order.js';
import { rebook } from '../../../online/plan/scheduling/rebook.js';
import { reorder } from '../../../online/plan/scheduling/reorder.js';
import { seededRandom } from '../../../online/replay/random.js';
import { bruteForce } from './brute-force.js';
import { countingClock, randomCase } from './random-cases.js';

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const UNHURRIED = { timeLimitSeconds: 20, now: () => performance.now() };
const never = () => new Deadline(() => 0, 1000);

describe('on small networks with groups and full relays', { timeout: 120_000 }, () => {
  const solved = new Map();
  const smallCase = (seed: number) => {
    const { network, request } = randomCase(seed, { sites: 4, files: 4 });
    if (!solved.has(seed)) solved.set(seed, bruteForce(network, request));
    return { network, request, optimum: solved.get(seed), problem: pose(network, request) };
  };
  const poorStart = (optimum: number, bound: number) => new Incumbent({ bookings: [], makespan: 3 * optimum }, bound);

  it('the plan equals brute force, and is proved optimal', async () => {
    for (const seed of seeds(40)) {
      const { network, request, optimum } = smallCase(seed);
      const plan = await planTransfers(network, request, UNHURRIED);
      expect(faultsOf(network, request, plan), `seed ${seed}`).toEqual([]);
      expect([plan.makespanSeconds, plan.lowerBoundSeconds], `seed ${seed}`).toEqual([optimum, optimum]);
    }
  });

  it('the exact search finds the optimum with no help from the greedy plan or a bound', () => {
    for (const seed of seeds(40)) {
      const { problem, optimum } = smallCase(seed);
      const best = poorStart(optimum, 0);
      exactSearch(problem, new Limits(problem), best, never());
      expect([best.makespan, best.bound], `seed ${seed}`).toEqual([optimum, optimum]);
    }
  });

  it('no bound is above the optimum', async () => {
    const highs = await loadHighs();
    for (const seed of seeds(40)) {
      const { problem, optimum } = smallCase(seed);
      const { routed, bound } = greedy(problem);
      const best = poorStart(optimum, bound);
      const routing = new RoutingStage(problem, best, routed);
      routing.cutGroups(highs, never());
      routing.solveAsFluid(highs, never());
      routing.solveWhole(highs, never());
      best.raise(chainBound(problem, new Set(problem.destination.inbound), never()));
      expect(best.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum * (1 + 1e-9));
    }
  });
});

describe('on larger cases', { timeout: 120_000 }, () => {
  const AWKWARD_SIZES = [0, 1, 333, 1e6, 1_234_567, 7e6, 9.5e6, 3e7];

  it('every draft and plan keeps the rules, and none is worse than the one before', async () => {
    for (const seed of seeds(12)) {
      const { network, request } = randomCase(seed, { sites: 8, files: 40 }, AWKWARD_SIZES);
      const plans = [greedyPlan(network, request)];
      const options = { timeLimitSeconds: 1.5, now: countingClock(1), onDraft: (plan) => plans.push(plan) };
      plans.push(await planTransfers(network, request, options));
      expect(
        plans.flatMap((plan) => faultsOf(network, request, plan)),
        `seed ${seed}`,
      ).toEqual([]);
      const makespans = plans.map(({ makespanSeconds }) => makespanSeconds);
      expect(makespans).toEqual(makespans.toSorted((a, b) => b - a));
    }
  });

  it('the local searches keep the rules, and improve a poor start', () => {
    for (const improve of [reorder, rebook]) {
      const gains = seeds(12).map((seed) => {
        const { network, request } = randomCase(seed, { sites: 8, files: 40 }, AWKWARD_SIZES.slice(1));
        const problem = pose(network, request);
        const fastest = problem.files.map((file) => ({
          file,
          route: fastestRoutes(problem, file.bytes).routeOf(file),
        }));
        const start = bookInOrder(problem, fastest, { target: Infinity });
        const best = new Incumbent(start, greedy(problem).bound);
        improve(problem, best, seededRandom(seed), new Deadline(countingClock(1), 0.3));
        const hops = best.schedule.bookings.flatMap(({ file, route, times }) =>
          route.map(({ from, to }, hop) => ({ file: file.name, from: from.name, to: to.name, ...times[hop] })),
        );
        expect(faultsOf(network, request, { hops, makespanSeconds: best.makespan, lowerBoundSeconds: 0 })).toEqual([]);
        return start.makespan - best.makespan;
      });
      expect(gains.filter((gain) => gain > 0).length).toBeGreaterThan(6);
    }
  });

  it('a plan made in chunks keeps the rules, and stays near its bound', () => {
    const { network, request } = randomCase(3, { sites: 8, files: 30_000 }, AWKWARD_SIZES.slice(0, -1));
    const plan = greedyPlan(network, request);
    expect(faultsOf(network, request, plan)).toEqual([]);
    expect(plan.makespanSeconds).toBeLessThan(1.3 * plan.lowerBoundSeconds);
  });

  it.each(Object.keys(PAPER_CASES))("the paper's %s case is solved, and never loses to rarest first", async (kind) => {
    for (const seed of seeds(5)) {
      const random = seededRandom(seed);
      const { network, request } = paperCase(kind, 200, 'equal', random);
      const plan = await planTransfers(network, request, UNHURRIED);
      const baseline = rarestFirst(network, request, random);
      expect([plan, baseline].flatMap((each) => faultsOf(network, request, each))).toEqual([]);
      expect(plan.lowerBoundSeconds).toBe(plan.makespanSeconds);
      expect(plan.makespanSeconds).toBeLessThanOrEqual(baseline.makespanSeconds * (1 + 1e-12));
    }
  });
});
