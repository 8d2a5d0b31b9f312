import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readTransferList } from '../../../../agent/copy/plan/transfer-list.js';
import { InputError } from '../../../../logs/input-error.js';
import { scratchFolder } from '../../../support/scratch.js';

async function pairsIn(content, path = join(scratchFolder(), 'list')) {
  writeFileSync(path, content);
  const pairs = [];
  for await (const pair of readTransferList(path)) pairs.push(pair);
  return pairs;
}

const LIST = '# a comment\n\n  ftp://a/x\t/out/x  \n"ftp://a/y z" "/out/é" 0,-1 size=3;modify=1;mode=0666;';

it.each([
  ['as it is', LIST],
  ['with a byte-order mark and CR LF', `\uFEFF${LIST.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${LIST}`, 'utf16le')],
])('reads a list %s', async (_, content) => {
  expect(await pairsIn(content)).toEqual([
    ['ftp://a/x', 'file:///out/x'],
    ['ftp://a/y%20z', 'file:///out/%C3%A9'],
  ]);
});

it.each([
  ['ftp://a/x', 'a source and a destination'],
  ['ftp://a/x y /out/x y', 'double quotes'],
  ['"ftp://a/x /out/x', 'double quotes'],
  ['ftp://a/x /out/x 100,50', 'byte range'],
  ['ftp://a:b/x /out/x', 'valid host'],
])('names the line of %s', async (line, expected) => {
  await expect(pairsIn(`/a /b\n${line}\n`)).rejects.toThrow(new RegExp(`list, line 2: .*${expected}`));
});

it('refuses a list that names nothing', () => expect(pairsIn('# a comment\n')).rejects.toThrow('names no files'));

it('gives pairs or a plain error for any text', async () => {
  const path = join(scratchFolder(), 'list');
  const text = fc.string({ unit: fc.constantFrom(...'"  \n%#/:[@0,;=', 'ftp://', 'http://', 'a', 'é', '\\') });
  await fc.assert(
    fc.asyncProperty(text, async (content) => {
      const outcome = await pairsIn(content, path).catch((error) => error);
      return outcome instanceof InputError || outcome.every((pair) => pair.length === 2);
    }),
    { seed: 6, numRuns: 500 },
  );
});
