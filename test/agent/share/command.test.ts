import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { succeed, xfertune } from '../../../bench/support/command.js';
import { assertSameTree } from '../../../bench/support/dataset.js';
import { workspace } from '../../support/copying.js';

vi.setConfig({ testTimeout: 120_000 });

function commandFor(requests) {
  const space = workspace({ 'a/one': 1000, 'b/two': 2000 });
  const sites = [
    { name: 'A', url: space.source },
    { name: 'D', url: space.destination },
  ];
  const [file, network] = ['requests.json', 'net.json'].map((name) => join(space.root, name));
  writeFileSync(
    file,
    JSON.stringify({ slotSeconds: 10, requests: requests.map((each) => ({ from: 'A', to: 'D', ...each })) }),
  );
  writeFileSync(network, JSON.stringify({ links: [{ from: 'A', to: 'D', mbps: 80 }], sites }));
  return { ...space, args: ['share', file, '--network', network, '--home', space.home] };
}

test('prints a slot at a time, a table and a chart, whatever the requests are called', async () => {
  const { args, root } = commandFor([
    { id: '<b>', bytes: '100MB' },
    { id: '__proto__', bytes: 2e8 },
  ]);
  const { slots, finishSeconds } = JSON.parse(await succeed([...args, '--json']));
  expect(slots.map(({ rates }) => Object.values(rates))).toEqual([[40, 40], [40, 40], [80]]);
  expect(slots[2].flows).toEqual([{ id: '__proto__', from: 'A', to: 'D', mbps: 80 }]);
  expect(Object.entries(finishSeconds).flat()).toEqual(['<b>', 20, '__proto__', 30]);
  const chart = join(root, 'rates.svg');
  expect(await succeed([...args, '--chart', chart])).toMatch(/^0 to 20 s +40 +40$.*All done in 30 s: 3 slots/ms);
  expect(readFileSync(chart, 'utf8')).not.toContain('<b>');
});

test('copies the requests that it can, and exits with 1 for the one that it cannot', async () => {
  const { args, source, destination } = commandFor(['a', 'b/', 'c'].map((path) => ({ id: path, path, bytes: 1000 })));
  const { exitCode, stdout, stderr } = await xfertune([...args, '--execute']);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(/fixed routes: a 26.7 Mbps.*Not copied: .*source\/c/s);
  expect(stdout).toMatch(/^c .*not whole/m);
  assertSameTree(source, destination);
});
