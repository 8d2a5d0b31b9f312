import { execFileSync } from 'node:child_process';
import { chmodSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { describeWith } from '../../../support/requirements.js';
import { startApache, startNginx, startPythonServer } from '../../../support/web-servers.js';
import { connect, folderOf, MiB, manyFiles } from './harness.js';

const ODD_NAMES = [
  'a b ',
  '100%',
  '%41',
  '#1?x=y',
  'a:b+c;d',
  '[x]*',
  `"it's" <b>&amp;`,
  '-rf',
  'back\\slash',
  'at@',
  'données 数据 🙂',
  'long'.repeat(40),
];

const SERVERS = [
  ['nginx', 'closing after every 7 requests', startNginx, 'keepalive_requests 7;', true],
  ['nginx', 'with rounded sizes', startNginx, 'autoindex_exact_size off;', true],
  ['apache2', 'with a plain index', startApache, '', false],
  ['apache2', 'with a fancy index', startApache, 'IndexOptions FancyIndexing IconsAreLinks\nDefaultIcon /i.gif', true],
  ['apache2', 'with a table', startApache, 'IndexOptions FancyIndexing HTMLTable', true],
  ['python3', 'http.server', startPythonServer, '', false],
];

for (const [program, variant, start, directives, showsSizes] of SERVERS) {
  describeWith([program], `${program} ${variant}`, () => {
    it('lists and copies files with odd names', async () => {
      const odd = Object.fromEntries(ODD_NAMES.map((name) => [name, 10]));
      const files = { ...odd, ...manyFiles(40, 20_000), big: 3 * MiB, empty: 0 };
      const folder = folderOf({ ...files, 'sub dir/x': 1 });
      symlinkSync('f0', join(folder, 'link'));
      const url = await start(folder, directives);
      const { driver, piece, planned, move, expectCopied } = await connect(url, folder);

      const entries = await driver.source.list(url);
      const names = [...Object.keys(files), 'link'];
      expect(entries.map(({ name }) => name).sort()).toEqual([...names, 'sub dir'].sort());
      expect(entries.find(({ name }) => name === 'big').roughSize).toBe(showsSizes ? 3 * MiB : undefined);
      const subfolder = entries.find(({ stat }) => stat.kind === 'folder');
      expect(await driver.source.list(subfolder.url)).toMatchObject([{ name: 'x' }]);
      expect(await driver.source.stat(subfolder.url.slice(0, -1))).toMatchObject({ kind: 'folder' });
      expect(await driver.source.stat(`${url}big`)).toMatchObject({ size: 3 * MiB, ranges: program !== 'python3' });

      const listed = entries.filter(({ name }) => !['sub dir', 'big', 'empty'].includes(name));
      const pieces = listed.map(({ name, url: source }) => piece(name, { source }));
      const heard = await move([await planned('big'), await planned('empty'), ...pieces], { cc: 2, p: 2, pp: 8 });
      expect(heard.errors).toEqual([]);
      expectCopied(...names);
    });
  });
}

describe('between local paths', () => {
  function local(files) {
    const folder = folderOf(files);
    return connect(`${pathToFileURL(folder).href}/`, folder);
  }

  it('copies whole files and ranges in overlapping batches, and keeps private files private', async () => {
    const { folder, out, planned, move, expectCopied } = await local({ a: 3 * MiB, b: 10, empty: 0 });
    chmodSync(join(folder, 'b'), 0o600);
    const [first, second] = await Promise.all([
      Promise.all([planned('a', { offset: MiB, length: 2 * MiB }), planned('b')]),
      Promise.all([planned('a', { offset: 0, length: MiB }), planned('empty')]),
    ]);
    expect(await Promise.all([move(first, { cc: 2 }), move(second, { cc: 2 })])).toMatchObject([
      { bytes: 2 * MiB + 10, drainings: 1 },
      { bytes: MiB, drainings: 1 },
    ]);
    expectCopied('a', 'b', 'empty');
    expect(statSync(join(out, 'b')).mode & 0o777).toBe(0o600);
  });

  it('tells apart a file that changes midway, a missing one and a pipe', async () => {
    const { folder, piece, move } = await local({ a: 2 * MiB });
    execFileSync('mkfifo', [join(folder, 'pipe')]);
    const progress = () => writeFileSync(join(folder, 'a'), Buffer.alloc(3 * MiB));
    const { kinds } = await move([piece('a'), piece('absent'), piece('pipe')], {}, { progress });
    expect(kinds).toEqual(['changed', 'missing', 'permanent']);
  });

  it('stops within a file when aborted, and goes on with the next batch', async () => {
    const { piece, move, expectCopied } = await local({ a: 4 * MiB, b: 1, c: 1 });
    const stop = new AbortController();
    const aborted = move([piece('a'), piece('b')], {}, { signal: stop.signal, progress: () => stop.abort() });
    await move([piece('c')]);
    expect(await aborted).toMatchObject({ bytes: MiB, drainings: 1, seen: [], errors: [] });
    expectCopied('c');
  });
});
