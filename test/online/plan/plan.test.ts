import { describe, expect, it } from 'vitest';
import { mesh, scattered } from '../../../bench/plan/cases.js';
import { faultsOf } from '../../../bench/plan/check-plan.js';
import { InputError } from '../../../logs/input-error.js';
import { greedyPlan, planTransfers } from '../../../online/plan/plan.js';
import { seededRandom } from '../../../online/replay/random.js';
import { countingClock } from './random-cases.js';

/** At 8 Mbps a megabyte takes a second. */
const link = (from, to, mbps = 8, group = undefined) => ({ from, to, mbps, group });
const networkOf = (links, rest = {}) => ({ links, groups: [], sites: [], ...rest });
const filesOf = (megabytes, sources) =>
  megabytes.map((size, index) => ({ name: `f${index}`, bytes: size * 1e6, sources }));
const ones = (count) => new Array(count).fill(1);
const CHAIN = [link('A', 'B'), link('B', 'D')];

async function planOf(network, files, options = {}) {
  const request = { destination: 'D', files };
  const plan = await planTransfers(network, request, {
    timeLimitSeconds: 20,
    now: () => performance.now(),
    ...options,
  });
  expect(faultsOf(network, request, plan)).toEqual([]);
  return plan;
}

const provedAt = (seconds) => ({
  makespanSeconds: expect.closeTo(seconds, 6),
  lowerBoundSeconds: expect.closeTo(seconds, 6),
});

describe('a plan', { timeout: 60_000 }, () => {
  it("lets files through a funnel one at a time, as in the paper's figure", async () => {
    const files = filesOf(ones(20), ['A']);
    expect(await planOf(networkOf(CHAIN), files)).toMatchObject(provedAt(21));
    const funnel = networkOf(CHAIN, { sites: [{ name: 'B', storageBytes: 1.9e6 }] });
    expect(await planOf(funnel, files)).toMatchObject(provedAt(40));
  });

  it('takes no room at a source or at the destination', async () => {
    const sites = ['A', 'D'].map((name) => ({ name, storageBytes: 0 }));
    expect(await planOf(networkOf(CHAIN, { sites }), filesOf([1, 1], ['A']))).toMatchObject(provedAt(3));
  });

  it('sends a file that is too large for the near relay the long way', async () => {
    const network = networkOf([...CHAIN, link('A', 'D', 1)], { sites: [{ name: 'B', storageBytes: 1e6 }] });
    const { hops } = await planOf(network, filesOf([2, 1], ['A']));
    expect(hops.map(({ file, to }) => `${file} ${to}`).sort()).toEqual(['f0 D', 'f1 B', 'f1 D']);
  });

  it('runs together only the links that fit in their group', async () => {
    const links = [link('A', 'D', 8, 'g'), link('B', 'D', 8, 'g'), link('C', 'D', 4, 'g')];
    const network = networkOf(links, { groups: [{ name: 'g', mbps: 14 }] });
    expect(await planOf(network, filesOf(ones(30), ['A', 'B']))).toMatchObject(provedAt(30));
    expect(await planOf(network, filesOf(ones(30), ['A', 'B', 'C']))).toMatchObject(provedAt(20));
  });

  it("slows a link to its group's rate", async () => {
    const network = networkOf([link('A', 'D', 80, 'g')], { groups: [{ name: 'g', mbps: 8 }] });
    expect(await planOf(network, filesOf([3], ['A']))).toMatchObject(provedAt(3));
  });

  it('knows that the largest file holds up every link of a chain', async () => {
    const sizes = Array.from({ length: 40 }, (_, index) => index + 1);
    const network = networkOf([link('S', 'A'), ...CHAIN]);
    expect(await planOf(network, filesOf(sizes, ['S']))).toMatchObject(provedAt(820 + 2 * 40));
  });

  it('splits files between two links where the largest first would not', async () => {
    const network = networkOf([link('A', 'D'), link('B', 'D')]);
    const sizes = [...new Array(8).fill(11), ...new Array(11).fill(8)];
    expect(await planOf(network, filesOf(sizes, ['A', 'B']))).toMatchObject(provedAt(88));
  });

  it('waits for a link that is already busy, or goes round it', async () => {
    const network = networkOf([...CHAIN, link('A', 'D')]);
    const busySeconds = ({ from, to }) => (from === 'A' && to === 'D' ? 3 : 0);
    const plan = await planOf(network, filesOf(ones(4), ['A']), { busySeconds });
    expect(plan).toMatchObject(provedAt(4));
    expect(plan.hops.filter(busySeconds).map(({ start }) => start)).toEqual([3]);
  });

  it('moves an empty file at once, and leaves one that is already there', async () => {
    const files = [...filesOf([0], ['A']), { name: 'there', bytes: 1e9, sources: ['A', 'D'] }];
    expect(await planOf(networkOf(CHAIN), files)).toEqual({
      ...provedAt(0),
      hops: [
        { file: 'f0', from: 'A', to: 'B', start: 0, end: 0 },
        { file: 'f0', from: 'B', to: 'D', start: 0, end: 0 },
      ],
    });
    expect(await planOf(networkOf(CHAIN), [])).toEqual({ ...provedAt(0), hops: [] });
  });

  it.each([0, 0.1, 0.5])('is ready when a limit of %s s is up', async (timeLimitSeconds) => {
    const random = seededRandom(4);
    const { network, request } = scattered(mesh(20, random), { files: 30, sizes: 'uniform', copies: [1, 2] }, random);
    const now = countingClock(1);
    const plan = await planTransfers(network, request, { timeLimitSeconds, now });
    expect(faultsOf(network, request, plan)).toEqual([]);
    expect(plan.lowerBoundSeconds).toBeLessThan(plan.makespanSeconds);
    expect(now()).toBeLessThan(1000 * timeLimitSeconds + 50);
  });
});

describe('a request is refused', () => {
  const network = networkOf([...CHAIN, link('D', 'Island'), link('Down', 'D', 0)], {
    sites: [{ name: 'B', storageBytes: 2e6 }],
  });

  it.each([
    ['E', filesOf([1], ['A']), 'The destination: the network has no site "E"'],
    ['D', filesOf([1], ['island']), 'File f0: the network has no site "island". Did you mean Island?'],
    ['D', filesOf([1], []), 'File f0 has no source'],
    ['D', filesOf([0], ['Island', 'Down']), 'File f0 cannot reach D: no route leads there from Island or Down'],
    ['D', filesOf([2, 3], ['A']), /^File f1 \(3 MB\) is too large .* from A to D: at best, B has room for 2 MB$/],
    ['D', [{ name: 'f0', bytes: 2_000_001, sources: ['A'] }], /\(2000001 B\).* 2000000 B$/],
    ['D', filesOf(ones(12), ['Island']), /f9 cannot.*\n\.\.\.and 2 more$/],
  ])('with the name of what is wrong (%#)', (destination, files, message) => {
    expect(() => greedyPlan(network, { destination, files })).toThrow(InputError);
    expect(() => greedyPlan(network, { destination, files })).toThrow(message);
  });
});
