import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { snapshot } from '../../../../bench/support/dataset.js';
import { copy } from '../../../../index.js';
import { workspace } from '../../../support/copying.js';

function setUp() {
  const space = workspace({ a: 1, b: 2, 'sub/c': 3 });
  symlinkSync(space.destination, join(space.root, 'alias'));
  linkSync(join(space.source, 'a'), join(space.root, 'hard'));
  const run = (pairs) =>
    copy({ list: space.writeList(pairs.map((pair) => pair.map((path) => `${space.root}/${path}`))), home: space.home });
  return { ...space, run };
}

it.each([
  ['a file onto itself', [['source/a', 'source/']], 'onto itself'],
  ['a folder onto itself', [['source/', 'source/sub/../']], 'itself'],
  ['a folder into itself', [['source/', 'source/sub/new/']], 'into itself'],
  [
    'two names of one destination',
    [
      ['source/a', 'destination/x'],
      ['source/b', 'alias/x'],
    ],
    'Two sources',
  ],
  [
    'a file and a folder with one target',
    [
      ['source/a', 'destination/c'],
      ['source/sub/', 'destination/'],
    ],
    'Two sources',
  ],
  [
    'a destination that is also a source',
    [
      ['source/a', 'source/b'],
      ['source/b', 'destination/b'],
    ],
    'is a source',
  ],
])('refuses %s, and writes nothing', async (_, pairs, message) => {
  const { source, destination, run } = setUp();
  const before = snapshot(source);
  await expect(run(pairs)).rejects.toThrow(message);
  expect([snapshot(source), snapshot(destination)]).toEqual([before, {}]);
});

it('refuses a file onto its hard link', async () => {
  const { root, source, home } = setUp();
  await expect(copy({ source: `${source}/a`, destination: `${root}/hard`, home })).rejects.toThrow('onto itself');
});

it('moves a repeated pair once', async () => {
  const pair = ['source/a', 'destination/a'];
  expect(await setUp().run([pair, pair])).toMatchObject({ files: 1, failed: [] });
});

it('never renames a file over a device', async () => {
  const { root, source, home } = setUp();
  symlinkSync('/dev/null', join(root, 'device'));
  const { failed } = await copy({ source: `${source}/a`, destination: join(root, 'device'), home });
  expect(failed).toMatchObject([{ error: expect.stringContaining('not a regular file') }]);
});
