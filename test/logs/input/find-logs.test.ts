import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { findLogs, loadLog } from '../../../logs/read-log.js';
import { scratchFolder } from '../../support/scratch.js';
import { fixture } from '../support/logs.js';

it('walks a folder by name, once through a circle of links, and passes over what is no log', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'b'));
  copyFileSync(fixture('native.csv'), join(folder, 'b', 'march'));
  for (const name of ['c.txt', 'a.zip', '.hidden'])
    writeFileSync(join(folder, name), name === 'a.zip' ? 'PK\x03\x04' : 'Hi');
  symlinkSync(folder, join(folder, 'b', 'up'));
  symlinkSync('gone', join(folder, 'dangling'));
  const inputs = await findLogs([folder]);
  expect(inputs.map(({ path }) => relative(folder, path))).toEqual(['a.zip', 'b/march', 'c.txt']);
  const [warnings, counts] = [[], []];
  for (const input of inputs)
    counts.push((await loadLog(input, { onWarning: (text) => warnings.push(text) })).records.length);
  expect(counts).toEqual([0, 3, 0]);
  expect(warnings).toEqual([expect.stringContaining('a.zip is a zip'), expect.stringContaining('c.txt is not a')]);
});

it.each([
  [['no-such.log'], 'Cannot read no-such.log: no such file'],
  [['-', '-'], 'only once'],
  [['https://ann:secret@example.org/log'], /^Expected the path of a file, but got a URL$/],
])('refuses %j', (paths, message) => expect(findLogs(paths)).rejects.toThrow(message));
