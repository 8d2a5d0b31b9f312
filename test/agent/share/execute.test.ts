import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { executeShare } from '../../../agent/share/execute/execute-share.js';
import { assertSameTree } from '../../../bench/support/dataset.js';
import { GRIDFTP, gridFtpServer, journalFiles, workspace } from '../../support/copying.js';
import { describeWith } from '../../support/requirements.js';

vi.setConfig({ testTimeout: 60_000 });

function setUp(tree, link = {}) {
  const space = workspace(tree);
  const sites = [
    { name: 'A', url: space.source },
    { name: 'D', url: space.destination },
  ];
  const network = { links: [{ from: 'A', to: 'D', mbps: 16, ...link }], groups: [], sites };
  const run = (requests, { routing, ...controls } = {}) => {
    const filled = requests.map((each) => ({
      id: each.path,
      from: 'A',
      to: 'D',
      bytes: tree[each.path] ?? 1,
      ...each,
    }));
    return executeShare({ network, requests: filled, slotSeconds: 60, routing }, { home: space.home, ...controls });
  };
  return { ...space, run };
}

test('holds each copy to its share, and divides again when one really ends or arrives', async () => {
  const { run, source, destination, home } = setUp({ small: 1e5, large: 3e6, late: 1e5 });
  const requests = [{ path: 'small', bytes: 1e12, maxMbps: 4 }, { path: 'large' }, { path: 'late', arrivalSeconds: 1 }];
  const { slots, finishSeconds, failed } = await run(requests);
  expect(slots[0].rates).toEqual({ small: 4, large: 12 });
  const afterSmall = slots.filter(({ startSeconds }) => startSeconds > finishSeconds.small + 0.01);
  expect(afterSmall.filter(({ rates }) => 'small' in rates)).toEqual([]);
  for (const { rates } of slots.filter((each) => 'large' in each.rates)) {
    expect(Object.values(rates).reduce((sum, mbps) => sum + mbps)).toBe(16);
  }
  expect(slots.find(({ rates }) => 'late' in rates).startSeconds).toBeGreaterThanOrEqual(1);
  // 24 Mbit take 1.5 s with the link to themselves. A slow machine only adds to that.
  expect(finishSeconds.large).toBeGreaterThan(1.2);
  expect([failed, journalFiles(home)]).toEqual([[], []]);
  assertSameTree(source, destination);
});

test('after an interruption it moves only what is missing, even of requests that had finished', async () => {
  const { run, source, destination, home } = setUp({ 'a/kept': 1000, 'a/lost': 1000, b: 1000, c: 1000 });
  const interruption = new AbortController();
  const onTurn = ({ rates }) => 'a' in rates || interruption.abort();
  const requests = [{ path: 'a' }, { path: 'b', arrivalSeconds: 300 }, { path: 'c', arrivalSeconds: 600 }];
  const first = await run(requests, { signal: interruption.signal, onTurn });
  expect(first).toMatchObject({
    interrupted: true,
    files: 2,
    failed: [{ id: 'b' }, { id: 'c' }],
    finishSeconds: { b: null },
  });
  rmSync(join(destination, 'a/lost'));
  expect(await run(requests.map(({ path }) => ({ path })))).toMatchObject({
    files: 3,
    failed: [],
    copies: { a: { files: 1 } },
  });
  assertSameTree(source, destination);
  expect(journalFiles(home)).toEqual([]);
});

test('waits for a closed link to open, and gives up on one that closes for good', async () => {
  const opening = setUp({ a: 1000 }, { mbps: 0, changes: [{ atSeconds: 0.3, mbps: 8 }] });
  expect(await opening.run([{ path: 'a' }])).toMatchObject({
    failed: [],
    slots: [{ rates: { a: 0 } }, { rates: { a: 8 } }],
  });
  const closing = setUp({ a: 1e7 }, { mbps: 1, changes: [{ atSeconds: 0.3, mbps: 0 }] });
  const requests = [{ path: 'a', bytes: 0 }];
  expect(await closing.run(requests)).toMatchObject({ failed: [{ id: 'a' }], interrupted: false });
  expect(existsSync(join(closing.destination, 'a'))).toBe(false);
});

test('refuses requests that meet in a folder, under whatever name', async () => {
  const { run, source, destination } = setUp({ 'a/sub/f': 10, 'b/sub/f': 20 });
  const before = readFileSync(join(source, 'b/sub/f'));
  mkdirSync(join(destination, 'a'), { recursive: true });
  symlinkSync('a', join(destination, 'b'));
  await expect(run([{ path: 'a/' }, { path: 'b/' }])).rejects.toThrow('may both write to');
  const intoB = { id: 'in', source: join(source, 'a/'), destination: join(source, 'b/') };
  await expect(run([intoB, { path: 'b/sub/f' }])).rejects.toThrow('where request b/sub/f reads');
  await expect(run([{ ...intoB, source: intoB.destination }])).rejects.toThrow('where request in reads');
  expect([readFileSync(join(source, 'b/sub/f')), readdirSync(join(destination, 'a'))]).toEqual([before, []]);
});

describeWith(GRIDFTP, 'with GridFTP', () => {
  test('refuses requests whose folders are one on the server', async () => {
    const { run, source, destination } = setUp({ 'a/f': 10, 'b/f': 20 });
    const { origin } = await gridFtpServer();
    mkdirSync(join(destination, 'a'), { recursive: true });
    symlinkSync('a', join(destination, 'b'));
    const requestFor = (id) => ({
      id,
      source: join(source, id, '/'),
      destination: origin + join(destination, id, '/'),
    });
    await expect(run(['a', 'b'].map(requestFor))).rejects.toThrow('Two sources are aimed at');
    expect(readdirSync(join(destination, 'a'))).toEqual([]);
  });
});

test('sets aside lower bounds that clash once copies are running', async () => {
  const { run } = setUp({ a: 2e6, b: 1000 });
  const onWarning = vi.fn();
  const requests = [
    { path: 'a', minMbps: 10 },
    { path: 'b', minMbps: 10, arrivalSeconds: 0.1 },
  ];
  const { slots, failed } = await run(requests, { onWarning });
  expect([slots[1].rates, failed]).toEqual([{ a: 8, b: 8 }, []]);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('At fault: A → D'));
});

test.each([
  [[{ path: 'a' }], 'supports only --routing fixed', 'multi-path'],
  [[{ path: 'a' }, { path: '../b' }], "Request ../b: path: expected one below the sites' urls"],
  [[{ path: 'a' }, { id: 'all' }], 'Requests all and a may both write to'],
  [[{ path: 'a', minMbps: 17 }], 'At fault: A → D (16 Mbps)'],
])('refuses %j before anything moves', async (requests, message, routing) => {
  const { run, destination } = setUp({ a: 10 });
  await expect(run(requests, { routing })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  expect(readdirSync(destination)).toEqual([]);
});
