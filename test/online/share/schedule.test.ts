import { expect, test, vi } from 'vitest';
import { checkSchedule } from '../../../bench/share/check.js';
import { answerOf } from '../../../online/share/answer.js';
import { schedule } from '../../../online/share/schedule.js';
import { networkOf, requestsOf } from './problems.js';

vi.setConfig({ testTimeout: 60_000 });

async function share(links, requests, { groups, ...more } = {}) {
  const problem = {
    network: networkOf(links, groups),
    requests: requestsOf(requests),
    slotSeconds: 8,
    compact: true,
    ...more,
  };
  const answer = await schedule(problem);
  await checkSchedule(problem, answer, 3);
  return answer;
}
const firstRates = async (links, requests, more) =>
  (await share(links, requests, { slots: 1, ...more })).spans[0].rates;
const course = ({ spans }) => spans.map(({ startSeconds, count, rates }) => [startSeconds, count, rates]);
const DIAMOND = ['A>B 100', 'B>D 100', 'A>C 60', 'C>D 60'];

test('gives what a bottleneck leaves to those who can use it, within their bounds', async () => {
  const links = ['A>B 100', 'B>C 300'];
  expect(await firstRates(links, { a: 'A>C', b: 'A>B', c: 'B>C' })).toEqual({ a: 50, b: 50, c: 250 });
  const bounded = { a: ['A>C', { minMbps: 80 }], b: 'A>B', c: ['B>C', { maxMbps: 200 }] };
  expect(await firstRates(links, bounded)).toEqual({ a: 80, b: 20, c: 200 });
});

test('splits, picks or keeps a route, as the routing says', async () => {
  const two = { a: 'A>D', b: 'A>D' };
  expect(await firstRates(DIAMOND, two)).toEqual({ a: 80, b: 80 });
  expect(Object.values(await firstRates(DIAMOND, two, { routing: 'single-path' })).sort()).toEqual([100, 60]);
  expect(await firstRates(DIAMOND, two, { routing: 'fixed' })).toEqual({ a: 50, b: 50 });
  expect(await firstRates(DIAMOND, { ...two, b: ['A>D', { route: ['A', 'C', 'D'] }] })).toEqual({ a: 100, b: 60 });
});

test('by volume, requests on one link finish together', async () => {
  const requests = { a: ['A>B', { bytes: 3e9 }], b: ['A>B', { bytes: 1e9 }] };
  expect(course(await share(['A>B 100'], requests, { fairness: 'volume' }))).toEqual([[0, 40, { a: 75, b: 25 }]]);
});

test('follows arrivals, changes of capacity and finishes, with one span for like slots', async () => {
  const link = { from: 'A', to: 'B', mbps: 100, changes: [{ atSeconds: 84, mbps: 40 }] };
  const late = { bytes: 11e7, arrivalSeconds: 9, minMbps: 30 };
  const answer = await share([link], { a: ['A>B', { bytes: 129e7 }], b: ['A>B', late], none: ['A>B', { bytes: 0 }] });
  expect(course(answer)).toEqual([
    [0, 2, { a: 100 }],
    [16, 2, { a: 50, b: 50 }],
    [32, 1, { a: 90, b: 10 }],
    [40, 5, { a: 100 }],
    [80, 10, { a: 40 }],
  ]);
  expect(answer.finishSeconds).toEqual({ a: 160, b: 40, none: 0 });
  expect(answerOf(answer).slots.map(({ startSeconds }) => startSeconds / 8)).toEqual([...Array(20).keys()]);
});

test('carries one byte beside a petabyte, round a closed link', async () => {
  const closed = { from: 'A', to: 'D', mbps: 0, changes: [{ atSeconds: 800, mbps: 1e6 }] };
  const { spans } = await share([...DIAMOND, closed], { a: ['A>D', { bytes: 1 }], b: ['A>D', { bytes: 1e15 }] });
  expect(spans[0].flows.filter(({ id }) => id === 'a')).toHaveLength(2);
});

test.each(['multi-path', 'single-path', 'fixed'])('%s: names only the bounds and links at fault', async (routing) => {
  const requests = { a: ['A>B', { minMbps: 70 }], b: ['A>C', { minMbps: 60 }], c: ['X>Y', { minMbps: 50 }], d: 'A>B' };
  await expect(
    share(['A>B 100 up', 'A>C 100 up', 'X>Y 50'], requests, { routing, groups: { up: 120 } }),
  ).rejects.toThrow(
    /^At 0 s, the minMbps of a \(70 Mbps\), b \(60 Mbps\), 130 Mbps in all, cannot be met. At fault: the group up \(120 Mbps\)$/,
  );
});

test('names a whole cut, and says when only splitting would do', async () => {
  const wanting = (minMbps) => ({ a: ['A>D', { minMbps }] });
  await expect(share(DIAMOND, wanting(161))).rejects.toThrow(/fault: [^,]*100 Mbps\), [^,]*60 Mbps\)$/);
  await expect(share(DIAMOND, wanting(150), { routing: 'single-path' })).rejects.toThrow(
    'cannot be met on single paths',
  );
});

test('packs lower bounds onto single paths where they only just fit, and proves it where they do not', async () => {
  const links = [...'PQR'].flatMap((via) => [`A>${via} 100`, `${via}>D 100`]);
  const wanting = (bounds) => Object.fromEntries(bounds.map((minMbps, index) => [`r${index}`, ['A>D', { minMbps }]]));
  const tight = [51, 27, 22, 41, 35, 24, 44, 33, 23];
  expect(Object.values(await firstRates(links, wanting(tight), { routing: 'single-path' }))).toEqual(tight);
  await expect(share(links, wanting([51, 52, 53, 54, 1, 1, 1, 1]), { routing: 'single-path' })).rejects.toThrow(
    'cannot be met on',
  );
});

test.each([
  [{ a: 'A>d' }, 'Request a: the network has no site "d". Did you mean D?'],
  [{ a: 'D>A' }, 'Request a: no links lead from D to A'],
  [{ a: ['A>D', { route: ['A', 'D'] }] }, 'Request a: its route needs a link A → D'],
  [{ a: ['A>D', { bytes: 1e18 }] }, 'The answer has over 100000 slots. Ask for a compact answer'],
  [{ a: 'A>E' }, 'Request a would never finish: from 16 s on'],
])('refuses %j', async (requests, message) => {
  const closing = { from: 'D', to: 'E', mbps: 5, changes: [{ atSeconds: 16, mbps: 0 }] };
  await expect(share([...DIAMOND, closing], requests, { compact: false })).rejects.toThrow(message);
});
