import { readFileSync, renameSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { filesOf, snapshot, writeTree } from '../../../bench/support/dataset.js';
import { analyze, copy, InputError } from '../../../index.js';
import { failedNames, journalFiles, MiB, workspace } from '../../support/copying.js';

const ODD_NAMES = [
  ...['a b', ' leading', 'trailing ', '100%', '%41', '#hash', 'what?', 'c:d', 'a+b', 'semi;colon', '[x]', 'star*'],
  ...['"quoted"', "it's", '-dash', 'back\\slash', '$(echo)', 'a&b<c>', '.hidden', '~'],
];

export function keepsFilesWhole(tool, reach, { asciiOnly, keepsNoModes, wholeSeconds, wholeFilesOnly, isService }) {
  async function setUp(tree) {
    const space = workspace(tree);
    const { from, to, needs } = await reach(space, false);
    const run = (options) =>
      copy({
        home: space.home,
        tool,
        ...needs?.options,
        ...(options?.list ? {} : { source: from, destination: to }),
        ...options,
      });
    return { ...space, from, to, run };
  }

  it('copies a tree with its empty files and folders, and leaves nothing else behind', async () => {
    const { source, destination, home, run } = await setUp({ a: 1000, 'x/y/b': MiB, 'x/none': 0, 'x/empty/': 0 });
    const onWarning = vi.fn();
    expect(await run({ onWarning })).toMatchObject({ files: 3, bytes: MiB + 1000, failed: [] });
    if (isService) {
      expect(onWarning).toHaveBeenCalledWith(expect.stringMatching(/cannot make the empty folder .*x\/empty\/$/));
      writeTree(destination, { 'x/empty/': 0 });
    }
    expect(snapshot(destination)).toEqual(snapshot(source));
    expect(journalFiles(home)).toEqual([]);
  });

  it('misses no file of a folder too large for one reply', async () => {
    const { run } = await setUp(filesOf(2500, 0));
    expect(await run({ dryRun: true })).toMatchObject({ planned: { files: 2500 }, failed: [] });
  });

  it('keeps odd names of files and folders', async () => {
    const tree = Object.fromEntries(
      [...ODD_NAMES, 'x'.repeat(255)].flatMap((name) => [
        [`files/${name}`, 10],
        [`folders/${name}/${name}`, 10],
      ]),
    );
    const { source, destination, run } = await setUp(tree);
    expect((await run()).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('copies a name in another script or reports it, and spares its neighbour either way', async () => {
    const { source, destination, run } = await setUp({ 'café.txt': 'accented', 'caf.txt': 'plain', 'データ/x': 'x' });
    const result = await run();
    expect(readFileSync(join(destination, 'caf.txt'), 'utf8')).toBe('plain');
    expect(result.failed).toHaveLength(asciiOnly ? 2 : 0);
    expect(Object.keys(snapshot(destination))).toEqual(asciiOnly ? ['caf.txt'] : Object.keys(snapshot(source)));
  });

  it.each(['size', 'checksum'])(
    'replaces a longer old file with one that moves in parts, verifying by %s',
    async (verify) => {
      const size = (wholeFilesOnly ? 10 : 60) * MiB;
      const { source, destination, run } = await setUp({ big: size + 17, small: 5 });
      writeTree(destination, { big: 'old', small: 'a longer old file' });
      truncateSync(join(destination, 'big'), size + 10 * MiB);
      expect(await run({ verify })).toMatchObject({ files: 2, failed: [] });
      expect(snapshot(destination)).toEqual(snapshot(source));
    },
  );

  it('places a lone file or folder as cp would', async () => {
    const { destination, from, to, run } = await setUp({ a: 'one', 'folder/b': 'two' });
    await run({ source: `${from}a`, destination: `${to}new/deep/renamed` });
    await run({ source: `${from}a`, destination: `${to}new${isService ? '/' : ''}` });
    await run(
      isService
        ? { source: `${from}folder/`, destination: `${to}folder` }
        : { source: `${from}folder`, destination: to },
    );
    expect(Object.keys(snapshot(destination))).toEqual([
      'folder',
      'folder/b',
      'new',
      'new/a',
      'new/deep',
      'new/deep/renamed',
    ]);
  });

  it('names a missing source, spares the file it was to replace, and then moves only what is left', async () => {
    const tree = filesOf(12, 1000);
    const { source, destination, from, to, run, writeList } = await setUp(tree);
    writeTree(destination, { absent: 'precious' });
    const list = writeList([...Object.keys(tree), 'absent'].sort().map((name) => [from + name, to + name]));
    const first = await run({ list });
    expect([first.files, failedNames(first)]).toEqual([12, ['absent']]);
    expect(readFileSync(join(destination, 'absent'), 'utf8')).toBe('precious');

    writeTree(source, { absent: 7 });
    expect(await run({ list })).toMatchObject({ files: 1, bytes: 7, failed: [] });
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.skipIf(isService)('fetches a finished file again if something else has since taken its place', async () => {
    const { source, destination, from, to, run, writeList } = await setUp({ a: 'ours' });
    const list = writeList(['a', 'absent'].map((name) => [from + name, to + name]));
    await run({ list });
    if (wholeSeconds) await sleep(1100);
    writeTree(destination, { other: 'mine' });
    renameSync(join(destination, 'other'), join(destination, 'a'));
    writeTree(source, { absent: 1 });
    expect((await run({ list })).failed).toEqual([]);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it.skipIf(keepsNoModes)('keeps a private file private when it replaces it', async () => {
    const { destination, run } = await setUp({ a: 'new' });
    writeFileSync(join(destination, 'a'), 'old', { mode: 0o600 });
    expect((await run()).files).toBe(1);
    expect(statSync(join(destination, 'a')).mode & 0o777).toBe(0o600);
  });

  it('reports a file whose name is taken by a folder, and copies the rest', async () => {
    const { destination, run } = await setUp({ taken: 10, free: 10 });
    writeTree(destination, { 'taken/inside': 'kept' });
    expect(failedNames(await run())).toEqual(['taken']);
    expect(Object.keys(snapshot(destination))).toEqual(['free', 'taken', 'taken/inside']);
  });

  it('refuses two sources aimed at one destination before anything moves', async () => {
    const { destination, from, to, run, writeList } = await setUp({ a: 1, b: 2, c: 3 });
    const list = writeList([
      [`${from}c`, `${to}c`],
      [`${from}a`, `${to}x`],
      [`${from}b`, `${to}./x`],
    ]);
    await expect(run({ list })).rejects.toThrow(InputError);
    expect(snapshot(destination)).toEqual({});
  });

  it('reports links that loop, and copies the rest once', async () => {
    const { source, destination, run } = await setUp({ a: 10, 'sub/b': 10 });
    for (const name of ['again', 'too']) symlinkSync('.', join(source, 'sub', name));
    expect(failedNames(await run())).toEqual(['again', 'too']);
    expect(Object.keys(snapshot(destination))).toEqual(['a', 'sub', 'sub/b']);
  });

  it('writes nothing in a dry run', async () => {
    const { root, run } = await setUp({ 'x/a': 10, b: 10 });
    const before = snapshot(root);
    expect(await run({ dryRun: true })).toMatchObject({
      files: 0,
      planned: { files: 2 },
      failed: [],
      decisions: [{ cc: 2 }],
    });
    expect(snapshot(root)).toEqual(before);
  });

  it('leaves records for the next analysis', async () => {
    const { home, run } = await setUp(filesOf(20, 50_000));
    await run({ cc: 3 });
    expect((await analyze({ home })).details).toMatchObject([{ tool, best: { cc: 3 } }]);
  });
}
