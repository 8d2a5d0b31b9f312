import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { checkSchedule } from '../../../bench/share/check.js';
import { ROUTINGS } from '../../../online/share/requests.js';
import { schedule } from '../../../online/share/schedule.js';
import { fairestLevels } from './brute-force.js';
import { networkOf, randomProblem, requestsOf } from './problems.js';

vi.setConfig({ testTimeout: 120_000 });

const forSeeds = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), check), { seed: 10, numRuns });

const unlessInConflict = (problem) =>
  schedule(problem).catch((error) => {
    expect(error.message).toMatch(/minMbps of r\d.*At fault: \w/);
    return null;
  });

test.each(ROUTINGS)('%s: every slot is feasible and fair, and every byte arrives', (routing) =>
  forSeeds(20, async (seed) => {
    const problem = { ...randomProblem(seed), routing };
    const answer = await unlessInConflict(problem);
    fc.pre(answer !== null);
    await checkSchedule(problem, answer);
  }),
);

test('single paths are as fair as brute force finds, and refused only if it finds none', () =>
  forSeeds(60, async (seed) => {
    const problem = { ...randomProblem(seed, { sites: 4, requests: 4, overTime: false }), routing: 'single-path' };
    const rates = (await unlessInConflict(problem))?.spans[0].rates;
    const weightOf = (bytes) => (problem.fairness ? bytes / 1e14 : 1);
    const levels = rates && problem.requests.map(({ id, bytes }) => rates[id] / weightOf(bytes)).sort((a, b) => a - b);
    expect(levels ?? null).toEqual(fairestLevels(problem)?.map((level) => expect.closeTo(level, 4)) ?? null);
  }));

test('where there is only one path, the linear programs equal progressive filling', () =>
  forSeeds(60, async (seed) => {
    const problem = randomProblem(seed, { requests: 10, overTime: false });
    const { links } = problem.network;
    const sites = new Set(links.map(({ from }) => from)).size;
    problem.network.links = links.filter(({ from, to }) => to === `s${(Number(from.slice(1)) + 1) % sites}`);
    const filled = (await unlessInConflict({ ...problem, routing: 'fixed' }))?.spans[0].rates ?? {};
    const solved = (await unlessInConflict(problem))?.spans[0].rates ?? {};
    expect(Object.values(solved)).toEqual(Object.values(filled).map((mbps) => expect.closeTo(mbps, 5)));
  }));

test('larger single-path cases, which are searched, pass the checker too', () =>
  forSeeds(6, async (seed) => {
    const problem = { ...randomProblem(seed, { sites: 14, requests: 25, overTime: false }), routing: 'single-path' };
    const answer = await unlessInConflict(problem);
    fc.pre(answer !== null);
    await checkSchedule(problem, answer);
  }));

test.each([
  [{ a: 60, b: 40 }, /b could have/],
  [{ a: 40, b: 40 }, /a,b could have/],
  [{ a: 60, b: 60 }, /carries 120 of 100/],
  [{ a: 50, b: 50 }, /a leaks at A/, 49],
])('the checker refuses %j', async (rates, fault, carried) => {
  const problem = {
    network: networkOf(['A>B 100']),
    requests: requestsOf({ a: 'A>B', b: 'A>B' }),
    slotSeconds: 1,
    slots: 1,
  };
  const flows = Object.entries(rates).map(([id, mbps]) => ({ id, from: 'A', to: 'B', mbps: carried ?? mbps }));
  const answer = { spans: [{ startSeconds: 0, count: 1, rates, flows }], finishSeconds: {} };
  await expect(checkSchedule(problem, answer)).rejects.toThrow(fault);
});
